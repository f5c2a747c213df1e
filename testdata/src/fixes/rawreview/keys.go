package main

import (
	"database/sql"
	"errors"

	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	harness.Case{Name: "string key", Run: run(ownersByCode), Counts: [2]int{5, 2}, Batches: 1, Dialects: "sqlite mysql"},
	harness.Case{Name: "UUID key", Run: run(ownersByUUID), Counts: [2]int{8, 2}, Batches: 1},
	harness.Case{Name: "Select into a field", Run: run(selectIntoField), Counts: [2]int{5, 2}, Batches: 1},
)

func ownersByCode(e *harness.Env) (ids []int64, _ error) {
	for _, o := range allOwners(e) {
		var id int64
		if err := e.DB.QueryRow("SELECT id FROM owners WHERE code = ?", o.Code).Scan(&id); err != nil { // assumes: each key has few rows
			return nil, err
		}
		ids = append(ids, id)
	}
	return ids, nil
}

func ownersByUUID(e *harness.Env) (owners []*Owner, _ error) {
	db := dbx(e)
	for _, d := range list[Dog](e, "SELECT * FROM dogs ORDER BY id") {
		o := new(Owner)
		err := db.Get(o, db.Rebind("SELECT id, code, uid FROM owners WHERE uid = ?"), d.OwnerUID.UUID)
		switch {
		case errors.Is(err, sql.ErrNoRows):
			continue
		case err != nil:
			return nil, err
		}
		owners = append(owners, o)
	}
	return owners, nil
}

type kennel struct {
	ID   int64
	Dogs []Dog
}

func selectIntoField(e *harness.Env) ([]kennel, error) {
	db, kennels := dbx(e), list[kennel](e, "SELECT id FROM owners ORDER BY id")
	for i := range kennels {
		if err := db.Select(&kennels[i].Dogs, db.Rebind("SELECT name FROM dogs WHERE owner_id = ? ORDER BY age"), kennels[i].ID); err != nil { // assumes: Dogs is empty
			return nil, err
		}
	}
	return kennels, nil
}
