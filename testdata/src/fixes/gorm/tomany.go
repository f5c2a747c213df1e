package main

import (
	"context"
	"database/sql"
	"fmt"

	"gorm.io/gorm"

	"example.com/fixtures/fixes/gormdb"
	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	gormdb.Over("to-many", 5, 2, toMany),
	gormdb.Over("into a field", 5, 2, intoField),
	gormdb.Over("many-to-many", 7, 3, manyToMany),
	gormdb.Over("soft delete", 22, 4, softDelete),
	gormdb.Over("aggregates", 25, 7, aggregates),
	gormdb.Over("string keys", 9, 3, stringKeys),
	gormdb.Over("raw", 17, 5, raw),
	harness.Case{Name: "sum of nothing", Counts: [2]int{3, 6}, Batches: 1, Run: func(_ context.Context, e *harness.Env) (any, error) {
		return sumOfNothing(gormdb.Open(e))
	}},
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

type label struct{ Name, Code string }

func manyToMany(_ context.Context, db *gorm.DB, cars []Car) (any, error) {
	var results []any
	for _, c := range cars {
		var owners []*Owner
		err := db.Joins("JOIN owner_cars ON owner_cars.owner_id = owners.id").
			Where("owner_cars.car_id = ?", c.ID).
			Order("owners.name").
			Find(&owners).Error
		if err != nil {
			return nil, err
		}
		var labels []label
		db.Table("owners o").Select("o.name, o.code").Joins("JOIN owner_cars oc ON oc.owner_id = o.id AND oc.car_id = ?", c.ID).Order("o.id").Scan(&labels)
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
		var total, unchecked int
		if err := db.Model(&Dog{}).Select("COALESCE(SUM(age), 0)").Where("owner_id = ?", o.ID).Scan(&total).Error; err != nil {
			return nil, err
		}
		db.Model(&Dog{}).Select("sum(age)").Where("owner_id = ?", o.ID).Scan(&unchecked)
		var years sql.NullInt64
		if err := db.Table("dogs").Where("owner_id = ?", o.ID).Select("SUM(age)").Row().Scan(&years); err != nil {
			return nil, err
		}
		var exists bool
		db.Model(&Dog{}).Select("count(*) > 0").Where("owner_id = ?", o.ID).Find(&exists)
		var summary ages
		db.Model(&Dog{}).Select("count(*) AS dogs, sum(age) AS years").Where("owner_id = ?", o.ID).Scan(&summary)
		results = append(results, count, total, unchecked, years, exists, summary)
	}
	return results, nil
}

// sumOfNothing gets the driver's own error for the first NULL.
func sumOfNothing(db *gorm.DB) (any, error) {
	var ids []int
	db.Model(&Dog{}).Order("id").Pluck("id", &ids)
	var lines []string
	for _, id := range ids {
		var total int
		err := db.Model(&Toy{}).Select("SUM(price)").Where("dog_id = ?", id).Scan(&total).Error
		if err != nil {
			return lines, err
		}
		lines = append(lines, fmt.Sprint(total))
	}
	return lines, nil
}

func stringKeys(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	var results []any
	for _, o := range owners {
		var dogs []Dog
		var count int64
		db.Where("owner_code = ?", o.Code).Order("id").Find(&dogs)
		db.Table("dogs").Where("owner_code = ?", o.Code).Count(&count)
		results = append(results, dogs, count)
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
		db.Raw("SELECT d.name, o.code FROM dogs d JOIN owners o ON o.id = d.owner_id WHERE o.id = ? ORDER BY d.age, d.id", o.ID).Scan(&labels)
		db.Raw("SELECT COUNT(*) AS n FROM dogs WHERE owner_id = ?;", o.ID).Scan(&count)
		db.Raw("SELECT nick FROM owners WHERE id = ?", o.ID).Scan(&name)
		results = append(results, dogs, labels, count, name)
	}
	return results, nil
}
