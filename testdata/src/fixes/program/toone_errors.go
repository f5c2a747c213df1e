package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
)

var _ = register(
	testCase{name: "to-one", run: ownerNames, batches: 1, counts: [2]int{7, 2}, huge: true},
	testCase{name: "skip the missing", run: skipMissing, dialects: "sqlite postgres", batches: 1, counts: [2]int{8, 2}},
	testCase{name: "default for the missing", run: defaultForMissing, batches: 1, counts: [2]int{8, 2}},
	testCase{name: "old value kept on a miss", run: keepOldValue, batches: 1, counts: [2]int{8, 2}},
	testCase{name: "failing statement", run: failingStatement, dialects: "sqlite", batches: 1, counts: [2]int{2, 3}},
	testCase{name: "too few destinations", run: tooFewDestinations, batches: 1, counts: [2]int{2, 3}},
)

func ownerNames(ctx context.Context, e *env) (any, error) {
	db := e.db
	var lines []string
	// One line for each dog that has an owner.
	for _, d := range e.dogs {
		if !d.OwnerID.Valid {
			continue
		}
		var o Owner
		err := db.QueryRowContext(ctx, "SELECT id, name FROM owners WHERE id = ?", d.OwnerID.Int64).Scan(&o.ID, &o.Name)
		if err != nil {
			return lines, fmt.Errorf("dog %d: %w (missing: %t)", d.ID, err, err == sql.ErrNoRows)
		}
		lines = append(lines, d.Name+" of "+o.Name)
	}
	return lines, nil
}

func skipMissing(_ context.Context, e *env) (any, error) {
	var names []string
	for _, d := range e.dogs {
		var name string
		if err := e.db.QueryRow("SELECT name FROM owners WHERE id = $1", d.OwnerID).Scan(&name); errors.Is(err, sql.ErrNoRows) {
			continue
		} else if err != nil {
			return names, err
		}
		names = append(names, name)
	}
	return names, nil
}

func defaultForMissing(ctx context.Context, e *env) (any, error) {
	var names []string
	for _, d := range e.dogs {
		row := e.db.QueryRowContext(ctx, "SELECT name FROM owners WHERE id = ? LIMIT 1", d.OwnerID)
		var name string
		err := row.Scan(&name)
		switch err {
		case sql.ErrNoRows:
			name = "nobody"
		case nil:
		default:
			return names, err
		}
		names = append(names, name)
	}
	return names, nil
}

func keepOldValue(_ context.Context, e *env) (any, error) {
	var names []string
	var last string
	for _, d := range e.dogs {
		err := e.db.QueryRow("SELECT name FROM owners WHERE id = ?", d.OwnerID).Scan(&last)
		if err != nil && !errors.Is(err, sql.ErrNoRows) {
			return names, err
		}
		names = append(names, last)
	}
	return names, nil
}

func failingStatement(_ context.Context, e *env) (any, error) {
	for _, d := range e.dogs {
		var name string
		err := e.db.QueryRow("SELECT name FROM absent WHERE id = ?", d.ID).Scan(&name)
		if err != nil && err != sql.ErrNoRows {
			return d.ID, err
		}
	}
	return nil, nil
}

func tooFewDestinations(_ context.Context, e *env) (any, error) {
	for _, d := range e.dogs {
		var id int64
		err := e.db.QueryRow("SELECT * FROM dogs WHERE id = ?", d.ID).Scan(&id)
		if err != nil && err != sql.ErrNoRows {
			return d.ID, err
		}
	}
	return nil, nil
}
