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
	gormdb.Over("association into its field", 5, 2, associationInPlace),
	gormdb.Over("many2many", 7, 3, linked),
)

func hasMany(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	var results []any
	for _, o := range owners {
		var dogs []Dog
		var labels []label
		if err := db.Model(&o).Where("age > ?", 2).Order("name").Association("Dogs").Find(&dogs); err != nil {
			return nil, err
		}
		db.Model(&o).Order("id").Association("Dogs").Find(&labels)
		results = append(results, dogs, labels, db.Model(&o).Association("Dogs").Count())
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
	var results []any
	counts := map[uint]int64{}
	for _, c := range cars {
		var owners []Owner
		if err := db.Model(c).Order("name").Association("Owners").Find(&owners); err != nil {
			return nil, err
		}
		results = append(results, owners)
		counts[c.ID] = db.Model(c).Association("Owners").Count()
	}
	return []any{results, counts}, nil
}

func associationInPlace(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	for i := range owners {
		if err := db.Model(&owners[i]).Order("name").Association("Dogs").Find(&owners[i].Dogs); err != nil {
			return nil, err
		}
	}
	return owners, nil
}
