package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"time"
)

func ready(db *sql.DB) error {
	if db == nil {
		return errors.New("no database")
	}
	return nil
}

func nameIfReady(db *sql.DB, id int64) (name string, err error) {
	if err := ready(db); err != nil {
		return "", err
	}
	err = db.QueryRow(ownerName, id).Scan(&name)
	return name, err
}

var _ = register("a helper checks that there is a database", 1, 1, func(ctx context.Context, db *sql.DB) ([]string, error) {
	return namesIfReady(nil, listDogs(ctx, db))
})

func namesIfReady(db *sql.DB, dogs []Dog) (names []string, _ error) {
	for _, d := range dogs {
		name, err := nameIfReady(db, d.OwnerID.Int64)
		if err != nil {
			return names, err
		}
		names = append(names, name)
	}
	return names, nil
}

var _ = register("a rollback ends the loop", 7, 2, rollsBack)

func rollsBack(ctx context.Context, db *sql.DB) (names []string, _ error) {
	dogs := listDogs(ctx, db)
	tx, err := db.BeginTx(ctx, nil)
	if err != nil {
		return nil, err
	}
	for _, d := range dogs {
		if d.IsStray() {
			continue
		}
		var name string
		if err := tx.QueryRow(ownerName, d.OwnerID.Int64).Scan(&name); err != nil {
			if failed := tx.Rollback(); failed != nil {
				return names, failed
			}
			return names, err
		}
		names = append(names, name)
	}
	return names, tx.Commit()
}

func nameInTime(ctx context.Context, db *sql.DB, id int64) (name string, err error) {
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	err = db.QueryRowContext(ctx, ownerName, id).Scan(&name)
	return name, err
}

var _ = register("a helper has a timeout", 7, 2, namesInTime)

func namesInTime(ctx context.Context, db *sql.DB) (names []string, _ error) {
	for _, d := range listDogs(ctx, db) {
		if d.IsStray() {
			continue
		}
		name, err := nameInTime(ctx, db, d.OwnerID.Int64)
		if err != nil {
			return names, err
		}
		names = append(names, name)
	}
	return names, nil
}

func dogsOlderThan(db *sql.DB, ownerID int64, other *Dog) (n int, err error) {
	age := other.Age
	err = db.QueryRow("SELECT COUNT(*) FROM dogs WHERE owner_id = ? AND age > ?", ownerID, age).Scan(&n)
	return n, err
}

var _ = register("a filter that is nil if there are no keys", 5, 2, olderCounts)

func olderCounts(ctx context.Context, db *sql.DB) (counts []int, _ error) {
	ids := ownerIDs(ctx, db)
	var youngest *Dog
	if len(ids) > 0 {
		youngest = &Dog{Age: 3}
	}
	for _, id := range ids {
		n, err := dogsOlderThan(db, id, youngest)
		if err != nil {
			return nil, err
		}
		counts = append(counts, n)
	}
	return counts, nil
}

var _ = register("a deferred function looks at the error", 2, 3, deferredSeesError)

func deferredSeesError(ctx context.Context, db *sql.DB) (failed bool, _ error) {
	var err error
	defer func() { failed = err != nil }()
	for _, d := range listDogs(ctx, db) {
		var name int // so that each row fails to scan
		err = db.QueryRowContext(ctx, "SELECT name FROM dogs WHERE id = ?", d.ID).Scan(&name)
		if err != nil {
			return false, nil
		}
	}
	return false, nil
}

func youngDog(ctx context.Context, db *sql.DB, id int64) (string, error) {
	var d Dog
	if err := db.QueryRowContext(ctx, "SELECT name, age FROM dogs WHERE id = ?", id).Scan(&d.Name, &d.Age); err != nil {
		return "", err
	}
	if d.Age > 4 {
		return "", fmt.Errorf("%s is too old", d.Name)
	}
	return d.Name, nil
}

var _ = register("the first element's error is the one that counts", 2, 3, youngDogs)

func youngDogs(ctx context.Context, db *sql.DB) (names []string, _ error) {
	for _, d := range slices.Backward(listDogs(ctx, db)) {
		name, err := youngDog(ctx, db, d.ID+1)
		if err != nil {
			return nil, err
		}
		names = append(names, name)
	}
	return names, nil
}
