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
	over("to-many", 5, 2, toMany),
	over("into a field", 5, 2, intoField),
	over("many-to-many", 7, 3, manyToMany),
	over("first two", 9, 3, firstTwo),
	over("soft delete", 29, 5, softDelete),
	over("aggregates", 25, 7, aggregates),
	over("string keys", 13, 4, stringKeys),
	over("raw", 17, 5, raw),
	over("with preload", 8, 3, withPreload),
	harness.Case{Name: "sum of nothing", Counts: [2]int{8, 6}, Batches: 1, Run: func(_ context.Context, e *harness.Env) (any, error) {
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
		db.Order("age").Find(&owners[i].Dogs, "owner_id = ? AND name NOT IN ?", owners[i].ID, []string{"Rex", "Alan"})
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

func firstTwo(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	var results []any
	most := len(owners) - 2 // none for no limit
	for _, o := range owners {
		dogs := make([]Dog, 0)
		db.Where("owner_id = ?", o.ID).Order("age DESC").Limit(2).Find(&dogs)
		var names []string
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Order("name").Limit(most).Pluck("Name", &names)
		results = append(results, dogs, names)
	}
	return results, nil
}

func softDelete(_ context.Context, db *gorm.DB, dogs []Dog) (any, error) {
	var results []any
	for _, d := range dogs {
		var kept []gormdb.KeptToy
		var lastKept, last gormdb.KeptToy
		var count int64
		db.Where("dog_id = ?", d.ID).Order("id").Find(&kept)
		db.Where("dog_id = ?", d.ID).Last(&lastKept)
		db.Unscoped().Where("dog_id = ?", d.ID).Last(&last)
		db.Model(&gormdb.KeptToy{}).Where("dog_id = ?", d.ID).Count(&count)
		results = append(results, kept, lastKept, last, count)
	}
	return results, nil
}

type ages struct{ Dogs, Youngest int }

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
		var oldest sql.NullInt64
		if err := db.Table("dogs").Where("owner_id = ?", o.ID).Select("MAX(age)").Row().Scan(&oldest); err != nil {
			return nil, err
		}
		var exists bool
		db.Model(&Dog{}).Select("count(*) > 0").Where("owner_id = ?", o.ID).Find(&exists)
		var summary ages
		db.Model(&Dog{}).Select("count(*) AS dogs, min(age) AS youngest").Where("owner_id = ?", o.ID).Scan(&summary)
		results = append(results, count, total, unchecked, oldest, exists, summary)
	}
	return results, nil
}

// sumOfNothing gets the driver's own error for each NULL.
func sumOfNothing(db *gorm.DB) (any, error) {
	var ids []int
	db.Model(&Dog{}).Order("id").Pluck("id", &ids)
	var lines []string
	for _, id := range ids {
		var total int
		err := db.Model(&Toy{}).Select("SUM(price)").Where("dog_id = ?", id).Scan(&total).Error
		lines = append(lines, fmt.Sprint(total, err))
	}
	return lines, nil
}

func stringKeys(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	var results []any
	for _, o := range owners {
		var dogs []Dog
		var oldest Dog
		var count int64
		db.Where("owner_code = ?", o.Code).Order("id").Find(&dogs)
		db.Where("owner_code = ?", o.Code).Order("age DESC").First(&oldest)
		db.Table("dogs").Where("owner_code = ?", o.Code).Count(&count)
		results = append(results, dogs, oldest, count)
	}
	return results, nil
}

func raw(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	var results []any
	for _, o := range owners {
		var dogs []Dog
		var youngest label
		var count int
		var name sql.NullString
		db.Raw("SELECT * FROM dogs WHERE owner_id = ? AND age > ? ORDER BY name", o.ID, 2).Scan(&dogs)
		db.Raw("SELECT d.name, o.code FROM dogs d JOIN owners o ON o.id = d.owner_id WHERE o.id = ? ORDER BY d.age", o.ID).Scan(&youngest)
		db.Raw("SELECT COUNT(*) AS n FROM dogs WHERE owner_id = ?;", o.ID).Scan(&count)
		db.Raw("SELECT nick FROM owners WHERE id = ?", o.ID).Scan(&name)
		results = append(results, dogs, youngest, count, name)
	}
	return results, nil
}

func withPreload(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	var all []Dog
	for _, o := range owners {
		var dogs []Dog
		if err := db.Preload("Owner").Where("owner_id = ?", o.ID).Order("id").Find(&dogs).Error; err != nil {
			return nil, err
		}
		all = append(all, dogs...)
	}
	return all, nil
}
