package main

import (
	"github.com/jmoiron/sqlx"

	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	harness.Case{Name: "helpers fill named results", Run: run(namedResults), Counts: [2]int{14, 3}, Batches: 2},
)

func namedOwner(db *sqlx.DB, id int64) (owner Owner, err error) {
	err = db.Get(&owner, db.Rebind("SELECT id, name, photo FROM owners WHERE id = ?"), id)
	if err != nil {
		return Owner{}, err
	}
	return owner, nil
}

func namedToys(db *sqlx.DB, dogID int64) (names []string, err error) {
	err = db.Select(&names, db.Rebind("SELECT name FROM toys WHERE dog_id = ? ORDER BY id"), dogID)
	return names, err
}

func namedResults(e *harness.Env) ([]*Owner, error) {
	db, dogs := dbx(e), allDogs(e)
	var owners []*Owner
	for _, d := range dogs {
		owner, err := namedOwner(db, d.OwnerID.Int64)
		if err != nil {
			return owners, err
		}
		toys, err := namedToys(db, d.ID)
		if err != nil {
			return owners, err
		}
		for _, toy := range toys {
			owner.Name += " " + toy
		}
		owners = append(owners, &owner)
	}
	return scribble(owners), nil
}
