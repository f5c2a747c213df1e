package main

import (
	"context"
	"fmt"

	"github.com/samber/lo"
	"gorm.io/gorm"

	"example.com/fixtures/fixes/gormdb"
	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	reads("batch under a preloaded list", 11, 3, countedUnderPreload),
	reads("callback", 5, 2, countedInCallback),
	gormdb.Over("with preload", 8, 3, withPreload),
)

func countedUnderPreload(db *gorm.DB) (any, error) {
	var owners []Owner
	db.Find(&owners)
	toysOf := map[string]int64{}
	for _, o := range owners {
		var dogs []Dog
		if err := db.Where("owner_id = ?", o.ID).Find(&dogs).Error; err != nil {
			return nil, err
		}
		for _, d := range dogs {
			var toys int64
			db.Model(&Toy{}).Where("dog_id = ?", d.ID).Count(&toys)
			toysOf[fmt.Sprint(o.ID, d.ID)] = toys
		}
	}
	return toysOf, nil
}

func countedInCallback(db *gorm.DB) (any, error) {
	var owners []Owner
	db.Order("id").Find(&owners)
	return lo.Map(owners, func(o Owner, _ int) int64 {
		var dogs int64
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Count(&dogs)
		return dogs
	}), nil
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
