package main

import (
	"context"
	"strings"

	jinzhu "github.com/jinzhu/gorm"

	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(harness.Case{Name: "jinzhu", Counts: [2]int{17, 5}, Batches: 4, Run: func(_ context.Context, e *harness.Env) (any, error) {
	return withJinzhu(openJinzhu(e))
}})

func openJinzhu(e *harness.Env) *jinzhu.DB {
	db, err := jinzhu.Open(strings.Replace(e.Dialect, "sqlite", "sqlite3", 1), e.DB)
	if err != nil {
		panic(err)
	}
	return db.LogMode(false)
}

func withJinzhu(db *jinzhu.DB) (any, error) {
	var ids []uint
	db.Table("owners").Order("id").Pluck("id", &ids)
	var results []any
	for _, id := range ids {
		var car, same Car
		var dogs []Dog
		var count int
		err := db.First(&car, id).Error
		missing := db.Where("id = ?", id).Find(&same).Error
		db.Where("age > ? AND owner_id = ?", 2, id).Order("name").Find(&dogs)
		db.Model(&Dog{}).Where("owner_id = ?", id).Count(&count)
		results = append(results, car, jinzhu.IsRecordNotFoundError(err), same, missing != nil, dogs, count)
	}
	return results, nil
}
