package gormrefused

import (
	"context"
	"fmt"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	. "example.com/fixtures/fixes/gormdb"
)

func firstPage(db *gorm.DB) *gorm.DB { return db.Where("age > 1").Limit(10) }

func steps(db *gorm.DB, owners []Owner, scope func(*gorm.DB) *gorm.DB, args []any) {
	for _, o := range owners {
		var v []Dog
		db.Clauses(clause.Locking{Strength: "UPDATE"}).Where("owner_id = ?", o.ID).Find(&v) // refused: gorm-locking-clause
	}
	for _, o := range owners {
		var v []Dog
		db.Offset(1).Where("owner_id = ?", o.ID).Find(&v) // refused: gorm-offset
	}
	for _, o := range owners {
		var v []Dog
		db.Group("age").Where("owner_id = ?", o.ID).Find(&v) // refused: gorm-group
	}
	for _, o := range owners {
		var v []Dog
		db.Scopes(scope).Where("owner_id = ?", o.ID).Find(&v) // refused: gorm-scope-not-plain
	}
	for _, o := range owners {
		var v []Dog
		db.Scopes(firstPage).Where("owner_id = ?", o.ID).Find(&v) // refused: gorm-scope-not-plain
	}
	for _, o := range owners {
		var v []Dog
		db.Session(&gorm.Session{}).Where("owner_id = ?", o.ID).Find(&v) // refused: gorm-unknown-step
	}
	for _, o := range owners {
		var v []Dog
		db.Where("owner_id = ?", o.ID).Find(&v, args...) // refused: gorm-spread-arguments
	}
	for _, o := range owners {
		var v []Dog
		db.Select("id").Select("age").Where("owner_id = ?", o.ID).Find(&v) // refused: gorm-repeated-step
	}
	for _, o := range owners {
		var v []Dog
		db.Limit(-1).Where("owner_id = ?", o.ID).Find(&v) // refused: gorm-limit-not-positive-constant
	}
	for _, o := range owners {
		var v []Dog
		db.Table("dogs, toys").Where("owner_id = ?", o.ID).Find(&v) // refused: gorm-table-not-a-name
	}
	for _, o := range owners {
		var v []Dog
		db.Model(&Dog{ID: 1}).Where("owner_id = ?", o.ID).Find(&v) // refused: gorm-model-unknown
	}
}

func joins(db *gorm.DB, owners []Owner) {
	for _, o := range owners {
		var v []Dog
		db.Joins("Owner").Where("owner_id = ?", o.ID).Find(&v) // refused: gorm-joins-association
	}
	for _, o := range owners {
		var v []Dog
		db.Joins("JOIN toys ON dog_id = dogs.id WHERE price > 1").Where("owner_id = ?", o.ID).Find(&v) // refused: gorm-clause-in-joins
	}
	for _, o := range owners {
		var v []Dog
		db.Joins("RIGHT JOIN toys ON dog_id = dogs.id").Where("owner_id = ?", o.ID).Find(&v) // refused: gorm-join-kind
	}
	for _, o := range owners {
		var v []Dog
		db.Joins("JOIN (SELECT dog_id FROM toys) t ON dog_id = dogs.id").Where("owner_id = ?", o.ID).Find(&v) // refused: gorm-join-of-subquery
	}
	for _, o := range owners {
		var v []Dog
		db.Table("dogs").Joins("JOIN owners ON owners.id = dogs.owner_id").Where("owners.id = ?", o.ID).Scan(&v) // refused: gorm-scan-of-join
	}
}

func orders(db *gorm.DB, owners []Owner) {
	for _, o := range owners {
		var v []Dog
		db.Where("owner_id = ?", o.ID).Order("2").Find(&v) // refused: orm-sql-orders-by-number
	}
	for _, o := range owners {
		var v []int
		db.Table("dogs").Select("age + 1 AS next").Where("owner_id = ?", o.ID).Order("next").Scan(&v) // refused: gorm-order-by-alias
	}
	for _, o := range owners {
		var v []string
		db.Table("dogs").Joins("JOIN owners ON owners.id = dogs.owner_id").Where("owners.id = ?", o.ID).Order("name").Pluck("dogs.name", &v) // refused: gorm-order-ambiguous
	}
}

func associations(db *gorm.DB, owners []Owner, name string) {
	for _, o := range owners {
		var v []Dog
		db.Where("owner_id = ?", o.ID).Association("Dogs").Find(&v) // refused: gorm-association-form
	}
	for _, o := range owners {
		var v []Dog
		db.Model(&o).Association("Cats").Find(&v) // refused: gorm-association-unknown
	}
	for _, o := range owners {
		var v []Dog
		db.Model(&Owner{ID: o.ID, Name: "Joe"}).Association("Dogs").Find(&v) // refused: gorm-association-parent
	}
	for _, o := range owners {
		var v []Car
		db.Model(&o).Association("Cars").Find(&v) // refused: gorm-custom-join-table
	}
	for _, o := range owners {
		var v []Dog
		db.Preload(name).Where("owner_id = ?", o.ID).Find(&v) // refused: gorm-preload-not-plain
		fmt.Println(v)
	}
	for _, o := range owners {
		var v []Dog
		db.Preload("Toys", firstPage).Where("owner_id = ?", o.ID).Find(&v) // refused: gorm-argument-not-plain
		fmt.Println(v)
	}
	for _, o := range owners {
		var v []Dog
		db.Preload("Toys").Select("id").Where("owner_id = ?", o.ID).Find(&v) // refused: gorm-preload-with-added-key
		fmt.Println(v)
	}
}

func generics(db *gorm.DB, owners []Owner, ctx context.Context) {
	for _, o := range owners {
		var v []Dog
		gorm.G[Dog](db).Where("owner_id = ?", o.ID).Scan(ctx, &v) // refused: gorm-generic-finisher
	}
	for _, o := range owners {
		gorm.G[Dog](db).Where("owner_id = ?", o.ID).Count(ctx, "name") // refused: gorm-generic-count-of-column
	}
}

func chains(db *gorm.DB, ids []uint, stored *gorm.Association) {
	grown := db.Where("age > 2")
	for _, id := range ids {
		var dogs []Dog
		grown.Find(&dogs, "owner_id = ?", id) // refused: gorm-handle-has-conditions
	}
	for _, id := range ids {
		var dogs []Dog
		stored.Find(&dogs, "age = ?", id) // refused: gorm-stored-chain
	}
	passed(db.Limit(1).Session(&gorm.Session{}), ids)
}

func passed(db *gorm.DB, ids []uint) {
	for _, id := range ids {
		var dogs []Dog
		db.Find(&dogs, "owner_id = ?", id) // refused: gorm-handle-has-conditions
	}
}
