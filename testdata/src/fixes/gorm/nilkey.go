package main

import (
	"context"
	"fmt"

	"gorm.io/gorm"

	"example.com/fixtures/fixes/gormdb"
	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(gormdb.Over("bare key that may be nil", 7, 2, bareKey))

func bareKey(ctx context.Context, db *gorm.DB, dogs []Dog) (any, error) {
	var lines []string
	for _, d := range dogs {
		var o Owner
		r := db.WithContext(ctx).First(&o, d.OwnerID)
		lines = append(lines, fmt.Sprint(o.Name, r.Error, r.RowsAffected))
	}
	return lines, nil
}
