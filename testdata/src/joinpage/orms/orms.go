// Package orms pages joins in chains.
package orms

import (
	"context"

	"github.com/jmoiron/sqlx"
	"github.com/uptrace/bun"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"xorm.io/xorm"
)

type Owner struct {
	ID        int64 `bun:",pk"`
	Name      string
	Dogs      []Dog     `bun:"rel:has-many"`
	Addresses []Address `bun:"rel:has-many"`
	Kennel    *Kennel   `bun:"rel:has-one"`
}

type Dog struct {
	ID, OwnerID int64
	Owner       *Owner
}

type Address struct{ ID, OwnerID int64 }

type Kennel struct{ ID, OwnerID int64 }

type Permit struct {
	ID      int64
	OwnerID int64 `gorm:"uniqueIndex"`
}

const dogs = "LEFT JOIN dogs ON dogs.owner_id = owners.id"

func paginate(page int) func(*gorm.DB) *gorm.DB {
	return func(db *gorm.DB) *gorm.DB { return db.Offset(page * 10).Limit(10) }
}

func withGORM(ctx context.Context, db *gorm.DB, unknown func(*gorm.DB) *gorm.DB) (owners []Owner, pets []Dog) {
	db.Joins(dogs).Order("owners.name").Offset(1).Limit(2).Find(&owners)                 // want `joinpage: db…Find applies LIMIT to the rows of owners joined to many dogs.*\(Preload\)`
	db.Joins("Dogs").Limit(2).Find(&owners)                                              // want `joinpage`
	db.Joins(dogs).Scopes(paginate(1)).Find(&owners)                                     // want `joinpage`
	db.Joins(dogs).Where("dogs.breed = ?", "pug").Limit(2).Find(&owners)                 // want `joinpage`
	db.Joins("JOIN addresses a ON a.owner_id = owners.id").Limit(2).Find(&owners)        // want `joinpage: .*many addresses`
	db.Raw("SELECT * FROM owners " + dogs + " LIMIT 2").Scan(&owners)                    // want `joinpage`
	gorm.G[Owner](db).Joins(clause.LeftJoin.Association("Dogs"), nil).Limit(2).Find(ctx) // want `joinpage`

	db.Joins(dogs).Find(&owners)
	db.Joins(dogs).Limit(-1).Find(&owners)
	db.Joins(dogs).Distinct().Limit(2).Find(&owners)
	db.Joins(dogs).Group("owners.id").Limit(2).Find(&owners)
	db.Joins(dogs).Where("dogs.name = ?", "Rex").Limit(2).Find(&owners)
	db.Joins(dogs).Scopes(unknown).Limit(2).Find(&owners)
	db.Joins("Kennel").Limit(2).Find(&owners)
	db.Joins("JOIN kennels ON kennels.owner_id = owners.id").Limit(2).Find(&owners)
	db.Joins("JOIN permits ON permits.owner_id = owners.id").Limit(2).Find(&owners)
	db.Preload("Dogs").Limit(2).Find(&owners)
	db.Joins("Owner").Limit(2).Find(&pets)
	db.Joins("JOIN owners ON owners.id = dogs.owner_id").Order("owners.name").Limit(2).Find(&pets)
	return owners, pets
}

func inSteps(db *gorm.DB, size int) (owners []Owner, total int64) {
	q := db.Model(&Owner{}).Joins(dogs)
	q.Count(&total)
	if size > 0 {
		q = q.Limit(size)
	}
	q.Find(&owners) // want `joinpage: q.Find`
	return owners, total
}

func withOthers(ctx context.Context, b *bun.DB, x *xorm.Engine, db *sqlx.DB) (owners []Owner, pets []Dog) {
	b.NewSelect().Model(&owners).Join("JOIN dogs AS d").JoinOn("d.owner_id = owner.id").Limit(2).Scan(ctx) // want `joinpage`
	b.NewSelect().Model(&owners).Relation("Dogs").Limit(2).Scan(ctx)
	x.Join("LEFT", "dog", "dog.owner_id = owner.id").Limit(2, 1).Find(&owners) // want `joinpage: x…Find`
	x.Join("LEFT", "dog", "dog.owner_id = owner.id").GroupBy("owner.id").Limit(2, 1).Find(&owners)
	db.Select(&owners, "SELECT * FROM owners "+dogs+" LIMIT 2") // want `joinpage: db.Select`
	db.Select(&pets, "SELECT * FROM owners "+dogs+" ORDER BY owners.name LIMIT 2")
	return owners, pets
}
