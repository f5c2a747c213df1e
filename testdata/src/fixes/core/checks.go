package main

import (
	"context"
	"database/sql"
	"errors"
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
