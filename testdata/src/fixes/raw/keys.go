package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"github.com/google/uuid"

	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	harness.Case{Name: "string key", Run: run(ownersByCode), Counts: [2]int{7, 2}, Batches: 1, Dialects: marks},
	harness.Case{Name: "string key and a filter", Run: run(dogsByCode), Counts: [2]int{5, 2}, Batches: 1, Dialects: numbered},
	harness.Case{Name: "string key for a number", Run: run(numbersAsText), Counts: [2]int{8, 2}, Batches: 1},
	harness.Case{Name: "UUID key", Run: run(ownersByUUID), Counts: [2]int{8, 2}, Batches: 1},
	harness.Case{Name: "only Get and Select", Run: onlyGetAndSelect, Counts: [2]int{22, 4}, Batches: 3, Dialects: marks},
)

func ownersByCode(e *harness.Env) ([]string, error) {
	dogs := allDogs(e)
	var names []string
	for _, d := range dogs {
		if !d.OwnerCode.Valid {
			continue
		}
		var name string
		if err := e.DB.QueryRow("SELECT name FROM owners WHERE code = ?", d.OwnerCode.String).Scan(&name); err != nil {
			return names, err
		}
		names = append(names, name)
	}
	return names, nil
}

func dogsByCode(e *harness.Env) ([][]Dog, error) {
	db, owners, minAge := dbx(e), allOwners(e), 2
	var all [][]Dog
	for _, o := range owners {
		var dogs []Dog
		if err := db.Select(&dogs, "SELECT * FROM dogs WHERE owner_code = $1 AND age > $2 ORDER BY age", o.Code, minAge); err != nil {
			return nil, err
		}
		all = append(all, dogs)
	}
	return all, nil
}

func numbersAsText(e *harness.Env) ([]string, error) {
	db, dogs := dbx(e), allDogs(e)
	var ids, names []string
	for _, d := range dogs {
		ids = append(ids, fmt.Sprintf("%0*d", 1+d.ID%3, d.OwnerID.Int64))
	}
	for _, id := range ids {
		var name string
		if err := db.Get(&name, db.Rebind("SELECT name FROM owners WHERE id = ?"), id); err != nil && err != sql.ErrNoRows {
			return names, err
		}
		names = append(names, name)
	}
	return names, nil
}

func ownersByUUID(e *harness.Env) ([]*Owner, error) {
	db, dogs := dbx(e), allDogs(e)
	var uids []uuid.UUID
	for _, d := range dogs {
		uids = append(uids, d.OwnerUID.UUID)
	}
	var owners []*Owner
	for _, uid := range uids {
		o := new(Owner)
		err := db.Get(o, db.Rebind("SELECT * FROM owners WHERE uid = ?"), uid)
		switch {
		case errors.Is(err, sql.ErrNoRows):
			continue
		case err != nil:
			return owners, err
		}
		owners = append(owners, o)
	}
	return scribble(owners), nil
}

type getter interface {
	GetContext(ctx context.Context, dest any, query string, args ...any) error
	SelectContext(ctx context.Context, dest any, query string, args ...any) error
}

func onlyGetAndSelect(ctx context.Context, e *harness.Env) (any, error) {
	var db getter = dbx(e)
	dogs := allDogs(e)
	var all []any
	for _, d := range dogs {
		var o pup
		if err := db.GetContext(ctx, &o, "SELECT name FROM owners WHERE code = ?", d.OwnerCode); err != nil && err != sql.ErrNoRows {
			return all, err
		}
		var count int
		if err := db.GetContext(ctx, &count, "SELECT COUNT(*) FROM toys WHERE dog_id = ?", d.ID); err != nil {
			return all, err
		}
		var toys []string
		if err := db.SelectContext(ctx, &toys, "SELECT name FROM toys WHERE dog_id = ? ORDER BY id", d.ID); err != nil {
			return all, err
		}
		all = append(all, o, count, toys)
	}
	return all, nil
}
