package main

import (
	"github.com/jmoiron/sqlx"

	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	harness.Case{Name: "a query for each row of a query", Run: run(toysOfOwners), Counts: [2]int{11, 3}, Batches: 4, Dialects: marks},
	harness.Case{Name: "helpers fill named results", Run: run(namedResults), Counts: [2]int{14, 3}, Batches: 2},
)

func toysOfOwners(e *harness.Env) (map[int64][]int, error) {
	e.DB.SetMaxOpenConns(2) // for the query under an open cursor
	defer e.DB.SetMaxOpenConns(1)
	owners, toys := allOwners(e), map[int64][]int{}
	for _, o := range owners {
		rows, err := e.DB.Query("SELECT id FROM dogs WHERE owner_id = ? ORDER BY id", o.ID)
		if err != nil {
			return nil, err
		}
		for rows.Next() {
			var dogID int64
			if err := rows.Scan(&dogID); err != nil {
				rows.Close()
				return nil, err
			}
			var count int
			if err := e.DB.QueryRow("SELECT COUNT(*) FROM toys WHERE dog_id = ?", dogID).Scan(&count); err != nil {
				rows.Close()
				return nil, err
			}
			toys[o.ID] = append(toys[o.ID], count)
		}
		if err := rows.Err(); err != nil {
			return nil, err
		}
	}
	return toys, nil
}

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
