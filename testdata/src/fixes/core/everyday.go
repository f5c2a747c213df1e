package main

import (
	"context"
	"database/sql"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/google/uuid"
	"github.com/jmoiron/sqlx"
)

var _ = register("key from Atoi", 8, 2, parsedIDs)

func parsedIDs(ctx context.Context, db *sql.DB) (lines []string, _ error) {
	var texts []string
	for _, d := range listDogs(ctx, db) {
		texts = append(texts, fmt.Sprint(d.ID), "dog", "99999999999999999999")
	}
	for _, text := range texts {
		id, err := strconv.Atoi(text)
		if err != nil {
			lines = append(lines, "bad "+text)
			continue
		}
		var name string
		err = db.QueryRowContext(ctx, "SELECT name FROM dogs WHERE id = ?", id).Scan(&name)
		if err != nil {
			return lines, err
		}
		lines = append(lines, name)
	}
	return lines, nil
}

var _ = register("key from ParseInt, unchecked", 8, 2, uncheckedIDs)

func uncheckedIDs(ctx context.Context, db *sql.DB) (names []string, _ error) {
	for _, d := range listDogs(ctx, db) {
		id, _ := strconv.ParseInt(strconv.Itoa(d.Age), 10, 64)
		var name string
		if err := db.QueryRowContext(ctx, ownerName, id).Scan(&name); err != nil && err != sql.ErrNoRows {
			return names, err
		}
		names = append(names, name)
	}
	return names, nil
}

var _ = registerOn("postgres", "key from uuid.Parse, in a helper and a transaction", 5, 2, parsedUUIDs)

func nameByUID(ctx context.Context, tx *sql.Tx, text string) (name string, err error) {
	uid, err := uuid.Parse(text)
	if err != nil {
		return "guest", nil
	}
	err = tx.QueryRowContext(ctx, "SELECT name FROM owners WHERE uid = $1", uid).Scan(&name)
	return name, err
}

func parsedUUIDs(ctx context.Context, db *sql.DB) (names []string, _ error) {
	var texts []string
	if err := sqlx.NewDb(db, "pgx").Select(&texts, "SELECT uid::text FROM owners UNION ALL SELECT 'guest' ORDER BY 1"); err != nil {
		return nil, err
	}
	tx, err := db.BeginTx(ctx, nil)
	if err != nil {
		return nil, err
	}
	defer tx.Rollback()
	for _, text := range texts {
		name, err := nameByUID(ctx, tx, text)
		if err != nil {
			return names, err
		}
		names = append(names, name)
	}
	return names, nil
}

var _ = register("slices.Backward", 8, 2, backward)

func backward(ctx context.Context, db *sql.DB) (lines []string, _ error) {
	for i, d := range slices.Backward(listDogs(ctx, db)) {
		var name string
		if err := db.QueryRowContext(ctx, "SELECT name FROM dogs WHERE id = ?", d.ID).Scan(&name); err != nil {
			return lines, err
		}
		lines = append(lines, fmt.Sprint(i, name))
	}
	return lines, nil
}

var _ = register("maps.Keys and maps.Values", 15, 3, keysAndValues)

func keysAndValues(ctx context.Context, db *sql.DB) (lines []string, _ error) {
	byID := map[int64]Dog{}
	for _, d := range listDogs(ctx, db) {
		byID[d.ID] = d
	}
	for id := range maps.Keys(byID) {
		var name string
		if err := db.QueryRowContext(ctx, "SELECT name FROM dogs WHERE id = ?", id).Scan(&name); err != nil {
			return nil, err
		}
		lines = append(lines, fmt.Sprint(id, name))
	}
	for d := range maps.Values(byID) {
		var age int
		if err := db.QueryRowContext(ctx, "SELECT age FROM dogs WHERE id = ?", d.ID).Scan(&age); err != nil {
			return nil, err
		}
		lines = append(lines, fmt.Sprint(d.Name, age))
	}
	slices.Sort(lines)
	return lines, nil
}

var (
	command = struct {
		name string
		run  func(context.Context, *sql.DB) ([]int, error)
	}{
		name: "literal in a package variable",
		run: func(ctx context.Context, db *sql.DB) (ages []int, _ error) {
			for _, d := range listDogs(ctx, db) {
				var age int
				if err := db.QueryRowContext(ctx, "SELECT age FROM dogs WHERE id = ?", d.ID).Scan(&age); err != nil {
					return ages, err
				}
				ages = append(ages, age)
			}
			return ages, nil
		},
	}
	_ = register(command.name, 8, 2, command.run)
)
