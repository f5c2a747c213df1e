package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"github.com/uptrace/bun"

	"example.com/fixtures/fixes/bundb"
	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	bundb.Case("first rows", firstRows, 9, 3, 2),
	bundb.Case("any one row", anyOne, 5, 2, 1),
	bundb.Case("exists and maximum", existsAndMax, 15, 3, 2),
	bundb.Case("text keys that are missing", missGoesOn, 8, 2, 1),
)

func firstRows(ctx context.Context, db *bun.DB) (results []any, err error) {
	owners := bundb.All[bundb.Owner](ctx, db, "1 = 1")
	for _, o := range owners {
		var youngest []bundb.Dog
		if err := db.NewSelect().Model(&youngest).Where("owner_id = ?", o.ID).OrderExpr("age ASC").Limit(2).Scan(ctx); err != nil { // assumes: each key has few rows
			return nil, err
		}
		var oldest bundb.Dog
		err := db.NewSelect().Model(&oldest).Where("owner_id = ?", o.ID).Order("age DESC").Limit(1).Scan(ctx) // assumes: each key has few rows
		if err != nil && err != sql.ErrNoRows {
			return nil, err
		}
		results = append(results, youngest, oldest)
	}
	return results, nil
}

func anyOne(ctx context.Context, db *bun.DB) (lines []string, err error) {
	for _, o := range bundb.All[bundb.Owner](ctx, db, "1 = 1") {
		d, err := anyDog(ctx, db, o.ID) // assumes: each key has few rows
		lines = append(lines, fmt.Sprint(d.OwnerID != nil, err))
	}
	return lines, nil
}

func anyDog(ctx context.Context, db *bun.DB, ownerID int64) (bundb.Dog, error) {
	var d bundb.Dog
	err := db.NewSelect().Model(&d).Where("owner_id = ?", ownerID).Limit(1).Scan(ctx)
	return d, err
}

func existsAndMax(ctx context.Context, db *bun.DB) (lines []string, err error) {
	for _, d := range bundb.All[bundb.Dog](ctx, db, "1 = 1") {
		dear, err := db.NewSelect().Table("toys").Where("dog_id = ?", d.ID).Where("price > 4").Exists(ctx) // assumes: each key has few rows
		if err != nil {
			return nil, err
		}
		var most int
		if err := db.NewSelect().Table("toys").ColumnExpr("MAX(price)").Where("dog_id = ?", d.ID).Scan(ctx, &most); err != nil { // assumes: each key has few rows
			return nil, err
		}
		lines = append(lines, fmt.Sprint(dear, most))
	}
	return lines, nil
}

// No owner has a dog's name as a code.
func missGoesOn(ctx context.Context, db *bun.DB) (letters int, err error) {
	for _, d := range bundb.All[bundb.Dog](ctx, db, "1 = 1") {
		var o bundb.Owner
		err := db.NewSelect().Model(&o).Where("code = ?", d.Name).Scan(ctx) // assumes: byte for byte
		if errors.Is(err, sql.ErrNoRows) {
			letters--
		} else if err != nil {
			return 0, err
		}
		letters += len(o.Name)
	}
	return letters, nil
}
