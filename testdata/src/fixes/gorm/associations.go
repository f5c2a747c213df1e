package main

import (
	"context"

	"gorm.io/gorm"

	"example.com/fixtures/fixes/gormdb"
	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	gormdb.Over("has many", 13, 4, hasMany),
	gormdb.Over("belongs to, has one", 15, 3, toOneAssociations),
	gormdb.Over("many2many", 7, 3, linked),
)

func hasMany(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	var results []any
	for _, o := range owners {
		var dogs, coded []Dog
		if err := db.Model(&o).Where("age > ?", 2).Order("name").Association("Dogs").Find(&dogs); err != nil {
			return nil, err
		}
		db.Model(&o).Order("id").Association("CodedDogs").Find(&coded)
		results = append(results, dogs, coded, db.Model(&o).Association("Dogs").Count())
	}
	return results, nil
}

func toOneAssociations(_ context.Context, db *gorm.DB, dogs []Dog) (any, error) {
	var results []any
	for i := range dogs {
		var owner Owner
		if err := db.Model(&dogs[i]).Association("Owner").Find(&owner); err != nil {
			return nil, err
		}
		var toy Toy
		db.Model(&dogs[i]).Order("id DESC").Association("Favorite").Find(&toy)
		results = append(results, owner, toy)
	}
	return results, nil
}

func linked(_ context.Context, db *gorm.DB, cars []*Car) (any, error) {
	counts := map[uint]int64{}
	for _, c := range cars {
		if err := db.Model(c).Order("name").Association("Owners").Find(&c.Owners); err != nil {
			return nil, err
		}
		counts[c.ID] = db.Model(c).Association("Owners").Count()
	}
	return []any{cars, counts}, nil
}
