package main

import (
	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(harness.Case{Name: "* hides columns named like the batch's", Run: run(firstLots), Counts: [2]int{7, 4}, Batches: 1})

type lot struct{ Name string }

// The statement does not show that the view has such columns, and an unsafe handle needs no fields for them.
func firstLots(e *harness.Env) (names []string, err error) {
	db, owners := dbx(e).Unsafe(), allOwners(e)
	db.MustExec("CREATE VIEW lots AS SELECT name, owner_id, age AS batch_key, id AS batch_row FROM dogs")
	defer db.MustExec("DROP VIEW lots")
	for _, o := range owners {
		var lots []lot
		if err := db.Select(&lots, db.Rebind("SELECT * FROM lots WHERE owner_id = ? ORDER BY name LIMIT 2"), o.ID); err != nil {
			return nil, err
		}
		for _, l := range lots {
			names = append(names, l.Name)
		}
	}
	return names, nil
}
