package main

import (
	"context"

	"example.com/fixtures/fixes/entdb"
	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/libraries/ent/ent"
)

var _ = harness.Register(entdb.Case("count through a link table", countsLinked, 5, 3, 2))

func countsLinked(ctx context.Context, client *ent.Client) (counts []int, _ error) {
	owners := client.Owner.Query().Order(ent.Asc("id")).AllX(ctx)
	for _, o := range owners {
		counts = append(counts, o.QueryCars().CountX(ctx)) // assumes: each key has few rows
	}
	return counts, nil
}
