package main

import (
	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/fixes/raw/mappers"
	"github.com/jmoiron/sqlx"
)

var _ = harness.Register(
	harness.Case{Name: "mapper for json tags", Run: run(withJSONMapper), Counts: [2]int{8, 2}, Batches: 1},
)

func withJSONMapper(e *harness.Env) ([]pup, error) {
	return mappedNames(mappers.JSON(dbx(e)), allDogs(e))
}

// A LIMIT costs nothing more where the key is the table's id.
func mappedNames(db *sqlx.DB, dogs []Dog) (all []pup, err error) {
	for _, d := range dogs {
		var p pup
		if err := db.Get(&p, db.Rebind("SELECT name FROM dogs WHERE id = ? LIMIT 1"), d.ID); err != nil {
			return nil, err
		}
		all = append(all, p)
	}
	return all, nil
}
