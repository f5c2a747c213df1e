package main

import (
	"context"
	"database/sql"

	"gorm.io/gorm"

	"example.com/fixtures/fixes/gormdb"
	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	gormdb.Over("to-many", 5, 2, toMany),
	gormdb.Over("into a field", 5, 2, intoField),
	gormdb.Over("many-to-many", 7, 3, manyToMany),
	gormdb.Over("soft delete", 22, 4, softDelete),
	gormdb.Over("aggregates", 21, 6, aggregates),
	gormdb.Over("raw", 17, 5, raw),
	gormdb.Over("smaller struct", 13, 4, smallerStruct),
	gormdb.Over("scopes and filters", 13, 4, filters),
)

func toMany(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	byOwner := map[uint][]Dog{}
	for _, o := range owners {
		var dogs []Dog
		if err := db.Where("owner_id = ?", o.ID).Order("name DESC").Find(&dogs).Error; err != nil {
			return nil, err
		}
		byOwner[o.ID] = dogs
	}
	return byOwner, nil
}

func intoField(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	for i := range owners {
		db.Order("age, id").Find(&owners[i].Dogs, "owner_id = ? AND name NOT IN ?", owners[i].ID, []string{"Rex", "Alan"})
	}
	return owners, nil
}

type label struct{ Name string }

func manyToMany(_ context.Context, db *gorm.DB, cars []Car) (any, error) {
	var results []any
	for _, c := range cars {
		var owners []Owner
		err := db.Joins("JOIN owner_cars ON owner_cars.owner_id = owners.id").
			Where("owner_cars.car_id = ?", c.ID).
			Order("owners.name").
			Find(&owners).Error
		if err != nil {
			return nil, err
		}
		var labels []label
		db.Table("owners o").Select("o.name").Joins("JOIN owner_cars oc ON oc.owner_id = o.id AND oc.car_id = ?", c.ID).Order("o.id").Scan(&labels)
		results = append(results, owners, labels)
	}
	return results, nil
}

func softDelete(_ context.Context, db *gorm.DB, dogs []Dog) (any, error) {
	var results []any
	for _, d := range dogs {
		var kept []gormdb.KeptToy
		var all []gormdb.KeptToy
		var count int64
		db.Where("dog_id = ?", d.ID).Order("id").Find(&kept)
		db.Unscoped().Where("dog_id = ?", d.ID).Order("id").Find(&all)
		db.Model(&gormdb.KeptToy{}).Where("dog_id = ?", d.ID).Count(&count)
		results = append(results, kept, all, count)
	}
	return results, nil
}

type ages struct{ Dogs, Years int }

func aggregates(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	var results []any
	for _, o := range owners {
		var count int64
		if err := db.Model(&Dog{}).Where("owner_id = ?", o.ID).Count(&count).Error; err != nil {
			return nil, err
		}
		var total int
		if err := db.Model(&Dog{}).Select("COALESCE(SUM(age), 0)").Where("owner_id = ?", o.ID).Scan(&total).Error; err != nil {
			return nil, err
		}
		var years sql.NullInt64
		if err := db.Table("dogs").Where("owner_id = ?", o.ID).Select("SUM(age)").Row().Scan(&years); err != nil {
			return nil, err
		}
		var exists bool
		db.Model(&Dog{}).Select("count(*) > 0").Where("owner_id = ?", o.ID).Find(&exists)
		var summary ages
		db.Model(&Dog{}).Select("count(*) AS dogs, sum(age) AS years").Where("owner_id = ?", o.ID).Scan(&summary)
		results = append(results, count, total, years, exists, summary)
	}
	return results, nil
}

func raw(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	var results []any
	for _, o := range owners {
		var dogs []Dog
		var labels []label
		var count int
		var name sql.NullString
		db.Raw("SELECT * FROM dogs WHERE owner_id = ? AND age > ? ORDER BY name", o.ID, 2).Scan(&dogs)
		db.Raw("SELECT d.name FROM dogs d JOIN owners o ON o.id = d.owner_id WHERE o.id = ? ORDER BY d.age, d.id", o.ID).Scan(&labels)
		db.Raw("SELECT COUNT(*) AS n FROM dogs WHERE owner_id = ?;", o.ID).Scan(&count)
		db.Raw("SELECT nick FROM owners WHERE id = ?", o.ID).Scan(&name)
		results = append(results, dogs, labels, count, name)
	}
	return results, nil
}

// GORM selects only the columns of a smaller struct.
func smallerStruct(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	var results []any
	for _, o := range owners {
		var labels []*label
		var scanned []label
		var one label
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Order("id").Find(&labels)
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Order("id").Scan(&scanned)
		db.Model(&Dog{}).Take(&one, o.ID)
		results = append(results, labels, scanned, one)
	}
	return results, nil
}

func named(db *gorm.DB) *gorm.DB { return db.Not("name = ?", "Rex") }

func olderThan(age int) func(*gorm.DB) *gorm.DB {
	return func(db *gorm.DB) *gorm.DB { return db.Where("age > ? OR age = 1", age) }
}

func filters(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	var results []any
	ages := []int{2, 3, len(owners) + 1}
	for _, o := range owners {
		var scoped, listed []Dog
		var count int64
		db.Scopes(named, olderThan(3)).Where("owner_id = ?", o.ID).Order("id").Find(&scoped)
		db.Omit("name").Where("age IN ? AND owner_id = ?", ages, o.ID).Order("id").Find(&listed)
		db.Model(&Dog{}).Scopes(named).Where("owner_id = ?", o.ID).Count(&count)
		results = append(results, scoped, listed, count)
	}
	return results, nil
}
