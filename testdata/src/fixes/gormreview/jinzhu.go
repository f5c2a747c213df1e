package main

import (
	"context"
	"strings"

	jinzhu "github.com/jinzhu/gorm"

	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(harness.Case{Name: "jinzhu", Counts: [2]int{9, 3}, Batches: 2, Run: func(_ context.Context, e *harness.Env) (any, error) {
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
	var names []string
	for _, id := range ids {
		var first, last Dog
		db.First(&first, "owner_id = ?", id) // assumes: each key has few rows
		db.Where("owner_id = ?", id).Last(&last)
		names = append(names, first.Name, last.Name)
	}
	return names, nil
}
