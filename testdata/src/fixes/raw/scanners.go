package main

import (
	"database/sql"
	"errors"

	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	harness.Case{Name: "scanner of a row", Run: run(scannedOwners), Counts: [2]int{8, 2}, Batches: 1, Dialects: marks},
	harness.Case{Name: "scanner of rows", Run: run(scannedDogs), Counts: [2]int{5, 2}, Batches: 1, Dialects: marks},
)

func scanOwner(row scanner) (*Owner, error) {
	var o Owner
	if err := row.Scan(&o.ID, &o.Name, &o.Nick); err != nil {
		return nil, err
	}
	return &o, nil
}

func ownerByScanner(db *sql.DB, id sql.NullInt64) (*Owner, error) {
	return scanOwner(db.QueryRow("SELECT id, name, nick FROM owners WHERE id = ?", id))
}

func scannedOwners(e *harness.Env) (owners []*Owner, err error) {
	for _, d := range allDogs(e) {
		o, err := ownerByScanner(e.DB, d.OwnerID)
		if errors.Is(err, sql.ErrNoRows) {
			continue
		}
		if err != nil {
			return scribble(owners), errUnreadable
		}
		owners = append(owners, o)
	}
	return scribble(owners), nil
}

var errUnreadable = errors.New("unreadable row")

func scanDog(rows *sql.Rows) (d Dog, err error) {
	err = rows.Scan(&d.ID, &d.Name, &d.OwnerID)
	return d, err
}

func scannedDogs(e *harness.Env) (dogs []Dog, err error) {
	for _, o := range allOwners(e) {
		rows, err := e.DB.Query("SELECT id, name, owner_id FROM dogs WHERE owner_id = ? ORDER BY id", o.ID)
		if err != nil {
			return nil, err
		}
		for rows.Next() {
			d, err := scanDog(rows)
			if err != nil {
				rows.Close()
				return dogs, errUnreadable
			}
			dogs = append(dogs, d)
		}
		rows.Close()
	}
	return dogs, nil
}

type scanner interface{ Scan(dest ...any) error }
