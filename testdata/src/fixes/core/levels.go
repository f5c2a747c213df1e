package main

import (
	"context"
	"database/sql"
	"fmt"
)

func ownerIDs(ctx context.Context, db *sql.DB) []int64 {
	rows, err := db.QueryContext(ctx, "SELECT id FROM owners ORDER BY id")
	if err != nil {
		panic(err)
	}
	defer rows.Close()
	var ids []int64
	for rows.Next() {
		var id int64
		if err := rows.Scan(&id); err != nil {
			panic(err)
		}
		ids = append(ids, id)
	}
	return ids
}

var _ = register("inner list from a helper's query", 11, 3, toysOfDogs)

func toysOfDogs(ctx context.Context, db *sql.DB) ([]string, error) {
	var lines []string
	for _, id := range ownerIDs(ctx, db) {
		dogs, err := dogsOf(ctx, db, id)
		if err != nil {
			return lines, err
		}
		for _, d := range dogs {
			var toys int
			if err := db.QueryRowContext(ctx, "SELECT COUNT(*) FROM toys WHERE dog_id = ?", d.ID).Scan(&toys); err != nil {
				return lines, err
			}
			lines = append(lines, fmt.Sprint(id, d.Name, toys))
		}
	}
	return lines, nil
}

var _ = register("key from an earlier query", 14, 3, chained)

func chained(ctx context.Context, db *sql.DB) ([]string, error) {
	dogs := listDogs(ctx, db)
	var lines []string
	for _, d := range dogs {
		var name string
		var ownerID sql.NullInt64
		if err := db.QueryRowContext(ctx, "SELECT name, owner_id FROM dogs WHERE id = ?", d.ID).Scan(&name, &ownerID); err != nil {
			return lines, err
		}
		if !ownerID.Valid {
			continue
		}
		o, err := getOwner(ctx, db, ownerID.Int64)
		if err != nil {
			return lines, err
		}
		lines = append(lines, name+o.Name)
	}
	return lines, nil
}

func fillCard(ctx context.Context, db *sql.DB, dogID int64) (string, error) {
	d := &Dog{}
	if err := db.QueryRowContext(ctx, "SELECT name, owner_id FROM dogs WHERE id = ?", dogID).Scan(&d.Name, &d.OwnerID); err != nil {
		return "", err
	}
	if d.IsStray() {
		return d.Name, nil
	}
	o, err := getOwner(ctx, db, d.Owner())
	if err != nil {
		return "", err
	}
	var count int
	err = db.QueryRowContext(ctx, "SELECT COUNT(*) FROM owner_cars WHERE owner_id = ?", o.ID).Scan(&count)
	return fmt.Sprint(d.Name, o.Name, count), err
}

var _ = register("chain of three queries in a helper", 20, 4, cards)

func cards(ctx context.Context, db *sql.DB) ([]string, error) {
	dogs := listDogs(ctx, db)
	var lines []string
	for _, d := range dogs {
		line, err := fillCard(ctx, db, d.ID)
		if err != nil {
			return lines, err
		}
		lines = append(lines, line)
	}
	return lines, nil
}

var _ = register("inner list from rows that the loop collects", 11, 3, collected)

func collected(ctx context.Context, db *sql.DB) ([]string, error) {
	var lines []string
	for _, id := range ownerIDs(ctx, db) {
		rows, err := db.QueryContext(ctx, "SELECT id, name FROM dogs WHERE owner_id = ? ORDER BY id", id)
		if err != nil {
			return lines, err
		}
		var dogs []Dog
		for rows.Next() {
			var d Dog
			if err := rows.Scan(&d.ID, &d.Name); err != nil {
				rows.Close()
				return lines, err
			}
			dogs = append(dogs, d)
		}
		rows.Close()
		for _, d := range dogs {
			var toys int
			if err := db.QueryRowContext(ctx, "SELECT COUNT(*) FROM toys WHERE dog_id = ?", d.ID).Scan(&toys); err != nil {
				return lines, err
			}
			lines = append(lines, fmt.Sprint(id, d.Name, toys))
		}
	}
	return lines, nil
}
