package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
)

var _ = register(
	testCase{name: "pointer key", run: pointerKey, batches: 1, counts: [2]int{7, 2}},
	testCase{name: "nil that the loop never reaches", run: unreachedNil, batches: 1, counts: [2]int{2, 2}},
	testCase{name: "nil filter that the loop never follows", run: nilFilter, batches: 1, counts: [2]int{1, 1}},
	testCase{name: "index loop", run: indexLoop, batches: 1, counts: [2]int{6, 2}},
	testCase{name: "two queries and a label", run: twoQueries, dialects: "sqlite", batches: 2, counts: [2]int{13, 3}},
	testCase{name: "map and named key", run: mapLoop, batches: 1, counts: [2]int{7, 2}},
	testCase{name: "names taken", run: namesTaken, batches: 1, counts: [2]int{7, 2}},
)

type tag struct {
	ownerID *int64
	owner   string
}

func pointerKey(ctx context.Context, e *env) (any, error) {
	var tags []*tag
	for _, d := range e.dogs {
		t := &tag{}
		if d.OwnerID.Valid {
			t.ownerID = &d.OwnerID.Int64
		}
		tags = append(tags, t, nil)
	}
	var names []string
	for _, t := range tags {
		if t != nil && t.ownerID != nil {
			if err := e.db.QueryRowContext(ctx, "SELECT name FROM owners WHERE id = ?", t.ownerID).Scan(&t.owner); err != nil {
				return names, err
			}
			names = append(names, t.owner)
		}
	}
	return names, nil
}

func unreachedNil(_ context.Context, e *env) (any, error) {
	var dogs []*Dog
	for range e.dogs {
		dogs = append(dogs, &Dog{ID: -1}, nil)
	}
	for _, d := range dogs {
		var name string
		if err := e.db.QueryRow("SELECT name FROM dogs WHERE id = ?", d.ID).Scan(&name); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

type filter struct{ name string }

func (f *filter) validate() error {
	if f == nil {
		return errors.New("no filter")
	}
	return nil
}

func nilFilter(_ context.Context, e *env) (any, error) { return filtered(e.db, e.dogs, nil) }

func filtered(db *sql.DB, dogs []Dog, f *filter) (found int, err error) {
	for _, d := range dogs {
		if err := f.validate(); err != nil {
			return 0, err
		}
		err = db.QueryRow("SELECT id FROM dogs WHERE name = ? AND id = ?", f.name, d.ID).Scan(&found)
		if err != nil {
			return 0, err
		}
	}
	return found, nil
}

func indexLoop(ctx context.Context, e *env) (any, error) {
	dogs := e.dogs
	for i := 0; i < len(dogs); i++ {
		d := &dogs[i]
		id := d.OwnerID.Int64
		if id <= 0 || d.ID == 2 {
			continue
		}
		if err := e.db.QueryRowContext(ctx, "SELECT name FROM owners WHERE id = ?", id).Scan(&d.Name); err != nil {
			return dogs, err
		}
	}
	return dogs, nil
}

func twoQueries(ctx context.Context, e *env) (any, error) {
	var lines []string
	var err error
dogs:
	for _, d := range e.dogs {
		if !d.OwnerID.Valid {
			continue dogs
		}
		var owner, dog string
		if err = e.db.QueryRowContext(ctx, "SELECT name FROM owners WHERE id = ?", d.OwnerID).Scan(&owner); err != nil {
			break dogs
		}
		if err = e.db.QueryRowContext(ctx, "SELECT upper(name) FROM dogs WHERE id = $1", d.ID).Scan(&dog); err != nil {
			break
		}
		lines = append(lines, fmt.Sprint(d, owner, dog))
	}
	return lines, err
}

type ownerKey int32

func mapLoop(_ context.Context, e *env) (any, error) {
	keys := map[string]ownerKey{}
	for _, d := range e.dogs {
		if d.OwnerID.Valid {
			keys[d.Name] = ownerKey(d.OwnerID.Int64)
		}
	}
	nicks := map[string]sql.NullString{}
	for dog, key := range keys {
		var nick sql.NullString
		if err := e.db.QueryRow("SELECT nick FROM owners WHERE id = ?", key).Scan(&nick); err != nil && err != sql.ErrNoRows {
			return nil, err
		}
		nicks[dog] = nick
	}
	return nicks, nil
}

// These are names that the loader would like to use.
type (
	rows     string
	ownerRow struct{}
)

const chunk = " LIMIT 1"

func namesTaken(_ context.Context, e *env) (any, error) {
	ownerIDs, ownersByID, strings, keys := []rows{}, ownerRow{}, 0, "x"
	for _, d := range e.dogs {
		if !d.OwnerID.Valid {
			continue
		}
		var r rows
		if err := e.db.QueryRow("SELECT name FROM owners WHERE name <> ? AND id = ?"+chunk, keys, d.OwnerID).Scan(&r); err != nil {
			return ownerIDs, err
		}
		ownerIDs = append(ownerIDs, r)
	}
	return []any{ownerIDs, ownersByID, strings}, nil
}
