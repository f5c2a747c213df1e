// The program holds the two loops whose speed-up the manual gives.
package main

import (
	"context"

	"github.com/jmoiron/sqlx"

	"example.com/fixtures/fixes/harness"
)

func main() {
	harness.Register(harness.Case{Name: "to-one", Run: ownersOfDogs}, harness.Case{Name: "to-many", Run: dogsOfOwners})
	harness.Main()
}

func ownersOfDogs(ctx context.Context, e *harness.Env) (any, error) {
	db := sqlx.NewDb(e.DB, e.Driver)
	var ids []int64
	if err := db.SelectContext(ctx, &ids, "SELECT owner_id FROM dogs ORDER BY id"); err != nil {
		return nil, err
	}
	var names []string
	for _, id := range ids {
		var name string
		if err := db.GetContext(ctx, &name, "SELECT name FROM owners WHERE id = $1", id); err != nil {
			return nil, err
		}
		names = append(names, name)
	}
	return names, nil
}

func dogsOfOwners(ctx context.Context, e *harness.Env) (any, error) {
	db := sqlx.NewDb(e.DB, e.Driver)
	var ids []int64
	if err := db.SelectContext(ctx, &ids, "SELECT id FROM owners ORDER BY id"); err != nil {
		return nil, err
	}
	var packs [][]string
	for _, id := range ids {
		var names []string
		if err := db.SelectContext(ctx, &names, "SELECT name FROM dogs WHERE owner_id = $1 ORDER BY id", id); err != nil {
			return nil, err
		}
		packs = append(packs, names)
	}
	return packs, nil
}
