package main

import (
	"context"
	"database/sql"
	"fmt"
)

func countToys(ctx context.Context, db *sql.DB, dogID int64) (toys int, err error) {
	err = db.QueryRowContext(ctx, "SELECT COUNT(*) FROM toys WHERE dog_id = ?", dogID).Scan(&toys)
	return toys, err
}

func kennelOf(ctx context.Context, db *sql.DB, ownerID int64) ([]Dog, error) {
	dogs, err := dogsOf(ctx, db, ownerID)
	if err != nil {
		return nil, err
	}
	for i := range dogs {
		dogs[i].Age, err = countToys(ctx, db, dogs[i].ID)
		if err != nil {
			return nil, err
		}
	}
	return dogs, nil
}

var _ = register("helper with a loop over what it has read", 11, 3, kennels)

func kennels(ctx context.Context, db *sql.DB) ([][]Dog, error) {
	var all [][]Dog
	for _, id := range ownerIDs(ctx, db) {
		dogs, err := kennelOf(ctx, db, id)
		if err != nil {
			return all, err
		}
		all = append(all, dogs)
	}
	return all, nil
}

var _ = register("inner loop with a key from the outer one", 9, 2, keyedOutside)

func keyedOutside(ctx context.Context, db *sql.DB) ([]string, error) {
	var lines []string
	ids := ownerIDs(ctx, db)
	labels := singletons("a", "b")
	for _, id := range ids {
		for _, label := range labels {
			var dogs int
			if err := db.QueryRowContext(ctx, "SELECT COUNT(*) FROM dogs WHERE owner_id = ?", id).Scan(&dogs); err != nil {
				return lines, err
			}
			lines = append(lines, fmt.Sprint(label, dogs))
		}
	}
	return lines, nil
}

func singletons(words ...string) (lists [][]string) {
	for _, word := range words {
		lists = append(lists, []string{word})
	}
	return lists
}

var _ = register("cursor with an unnamed struct for its row", 8, 2, unnamedRow)

func unnamedRow(ctx context.Context, db *sql.DB) (lines []string, _ error) {
	rows, err := db.QueryContext(ctx, "SELECT id FROM dogs ORDER BY id")
	if err != nil {
		return lines, err
	}
	defer rows.Close()
	for rows.Next() {
		var card struct {
			Dog  Dog
			Toys sql.NullInt64
		}
		if err := rows.Scan(&card.Dog.ID); err != nil {
			return lines, err
		}
		if err := db.QueryRowContext(ctx, "SELECT COUNT(*) FROM toys WHERE dog_id = ?", card.Dog.ID).Scan(&card.Toys); err != nil {
			return lines, err
		}
		lines = append(lines, fmt.Sprint(card))
	}
	return lines, rows.Err()
}

var _ = register("cursor into plain fields of an earlier struct", 5, 2, earlierRow)

func earlierRow(ctx context.Context, db *sql.DB) (lines []string, _ error) {
	rows, err := db.QueryContext(ctx, "SELECT id FROM owners ORDER BY id")
	if err != nil {
		return lines, err
	}
	defer rows.Close()
	var o Owner
	for rows.Next() {
		if err := rows.Scan(&o.ID); err != nil {
			return lines, err
		}
		dogs, err := dogsOf(ctx, db, o.ID)
		if err != nil {
			return lines, err
		}
		lines = append(lines, fmt.Sprint(o, dogs))
	}
	return lines, rows.Err()
}
