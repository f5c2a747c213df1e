// Command bunreview holds loops over bun queries that get a review fix.
package main

import (
	"context"
	"fmt"

	"github.com/uptrace/bun"

	"example.com/fixtures/fixes/bundb"
	"example.com/fixtures/fixes/harness"
)

func main() { harness.Main() }

var _ = harness.Register(
	bundb.Case("one row", oneRow, 7, 2, 1),
	bundb.Case("fetch plan", fetchPlan, 11, 3, 0),
	bundb.Case("list by name", listByName, 8, 2, 1),
)

// A join would make name ambiguous, so this one gets the safe fix.
func oneRow(ctx context.Context, db *bun.DB) (lines []string, err error) {
	var dogs []bundb.Dog
	if err := db.NewSelect().Model(&dogs).Where("name <> 'Goro' AND owner_id > 0").Order("id").Scan(ctx); err != nil {
		return nil, err
	}
	for _, d := range dogs {
		var o bundb.Owner
		if err := db.NewSelect().Model(&o).Where("id = ?", *d.OwnerID).Scan(ctx); err != nil {
			return lines, err
		}
		lines = append(lines, d.Name+o.Name)
	}
	return lines, nil
}

func fetchPlan(ctx context.Context, db *bun.DB) (lines []string, err error) {
	var owners []*bundb.Owner
	err = db.NewSelect().
		Model(&owners).
		Order("id").
		Scan(ctx)
	if err != nil {
		return nil, err
	}
	for _, o := range owners {
		var dogs []bundb.Dog
		// Oldest first.
		err := db.NewSelect().Model(&dogs).Where("owner_id = ?", o.ID).Order("age DESC").Scan(ctx) // assumes: the parents are few enough
		if err != nil {
			return nil, err
		}
		for _, d := range dogs {
			var toys []*bundb.Toy
			if err := db.NewSelect().Model(&toys).Where("dog_id = ?", d.ID).Scan(ctx); err != nil { // assumes: no query hook
				return nil, err
			}
			lines = append(lines, fmt.Sprint(o.Name, d.Name, len(toys), toys == nil))
		}
	}
	return lines, nil
}

func listByName(ctx context.Context, db *bun.DB) (lists [][]bundb.Dog, err error) {
	dogs := bundb.All[bundb.Dog](ctx, db, "1 = 1")
	for _, d := range dogs {
		var namesakes []bundb.Dog
		if err := db.NewSelect().Model(&namesakes).Where("name = ?", d.Name).Scan(ctx); err != nil { // assumes: byte for byte
			return nil, err
		}
		lists = append(lists, namesakes)
	}
	return lists, nil
}
