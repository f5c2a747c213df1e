package main

import (
	"context"
	"database/sql"
	"fmt"
)

var _ = register("cursor with a query and a helper", 14, 3, twoQueries)

func twoQueries(ctx context.Context, db *sql.DB) ([]string, error) {
	rows, err := db.QueryContext(ctx, allDogs)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var lines []string
	// One line for each dog.
	for rows.Next() {
		var d Dog
		if err := rows.Scan(&d.ID, &d.Name, &d.Age, &d.OwnerID); err != nil {
			return lines, err
		}
		var age int
		if err := db.QueryRowContext(ctx, "SELECT age FROM dogs WHERE id = ?", d.ID).Scan(&age); err != nil {
			return lines, err
		}
		if d.OwnerID.Valid {
			o, err := getOwner(ctx, db, d.OwnerID.Int64)
			if err != nil {
				return lines, err
			}
			lines = append(lines, fmt.Sprint(d.Name, age, o.Name))
		}
	}
	return lines, rows.Err()
}

// The last dog of the scenario has no owner, so its row fails after the others have been handled.
var _ = register("cursor whose scan fails late", 7, 2, failsLate)

func failsLate(ctx context.Context, db *sql.DB) ([]string, error) {
	rows, err := db.QueryContext(ctx, "SELECT id, name, owner_id FROM dogs ORDER BY id")
	if err != nil {
		return nil, err
	}
	var lines []string
	for rows.Next() {
		var (
			id, ownerID int64
			name, owner string
		)
		err = rows.Scan(&id, &name, &ownerID)
		if err != nil {
			rows.Close()
			return lines, fmt.Errorf("after %d dogs: %w", len(lines), err)
		}
		if err := db.QueryRowContext(ctx, ownerName, ownerID).Scan(&owner); err != nil {
			rows.Close()
			return lines, err
		}
		lines = append(lines, name+owner)
	}
	return lines, rows.Err()
}

var _ = register("cursor into outer variables, unchecked", 7, 2, outerVariables)

func outerVariables(ctx context.Context, db *sql.DB) ([]string, error) {
	rows, err := db.QueryContext(ctx, "SELECT name, owner_id FROM dogs WHERE owner_id IS NOT NULL ORDER BY id")
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var lines []string
	var name string
	var ownerID int64
	for rows.Next() {
		rows.Scan(&name, &ownerID)
		var owner string
		if err := db.QueryRowContext(ctx, ownerName, ownerID).Scan(&owner); err != nil {
			return lines, err
		}
		lines = append(lines, name+owner)
	}
	return append(lines, name), rows.Err()
}

var _ = register("cursor that skips unreadable rows of a local type", 7, 2, skipsRows)

func skipsRows(ctx context.Context, db *sql.DB) (any, error) {
	type card struct {
		OwnerID int64
		Owner   string
	}
	rows, err := db.QueryContext(ctx, "SELECT owner_id FROM dogs ORDER BY id")
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var cards []*card
	for rows.Next() {
		c := &card{}
		if err := rows.Scan(&c.OwnerID); err != nil {
			continue
		}
		if err := db.QueryRowContext(ctx, ownerName, c.OwnerID).Scan(&c.Owner); err != nil {
			return cards, err
		}
		cards = append(cards, c)
	}
	return cards, rows.Err()
}
