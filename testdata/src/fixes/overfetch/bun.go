package main

import (
	"context"

	"github.com/uptrace/bun"

	"example.com/fixtures/fixes/bundb"
	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	bundb.Case("has-many", hasMany, 2, 1, 0),
	bundb.Case("belongs-to", belongsTo, 1, 1, 0),
)

func hasMany(ctx context.Context, db *bun.DB) (names []string, err error) {
	var owners []bundb.Owner
	q := db.NewSelect().Model(&owners).Order("id")
	q.Relation("Dogs")
	err = q.Scan(ctx)
	for _, o := range owners {
		names = append(names, o.Name)
	}
	return names, err
}

func belongsTo(ctx context.Context, db *bun.DB) (names []string, err error) {
	var dogs []bundb.Dog
	err = db.NewSelect().Model(&dogs).Relation("Owner").
		Where("dog.age > ?", 1).Order("dog.id").Scan(ctx)
	for _, d := range dogs {
		names = append(names, d.Name)
	}
	return names, err
}
