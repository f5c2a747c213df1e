package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"unicode/utf8"
)

var errNoOwner = errors.New("no such owner")

type querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

// getOwner maps the missing row to an error of its own.
func getOwner(ctx context.Context, q querier, id int64) (*Owner, error) {
	o := &Owner{}
	err := q.QueryRowContext(ctx, "SELECT id, name, nick FROM owners WHERE id = ?", id).Scan(&o.ID, &o.Name, &o.Nick)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, errNoOwner
	}
	if err != nil {
		return nil, fmt.Errorf("owner %d: %w", id, err)
	}
	return o, nil
}

type store struct{ db *sql.DB }

type service struct{ *store }

func (s *store) nameLength(id int64) (length int, err error) {
	ctx := context.Background()
	query := "SELECT name FROM owners WHERE id = ?"
	var name string
	// Count letters, not bytes.
	if err = s.db.QueryRowContext(ctx, query, id).Scan(&name); err != nil {
		return
	}
	return utf8.RuneCountInString(name), nil
}

func describe(ctx context.Context, db *sql.DB, d Dog) (string, error) {
	var age int
	if err := db.QueryRowContext(ctx, "SELECT age FROM dogs WHERE id = ?", d.ID).Scan(&age); err != nil {
		return "", err
	}
	if !d.OwnerID.Valid {
		return d.Name + " is a stray", nil
	}
	o, err := getOwner(ctx, db, d.OwnerID.Int64)
	if err != nil {
		return "", fmt.Errorf("dog %d: %w", d.ID, err)
	}
	return fmt.Sprint(d.Name, age, o.Name), nil
}

func (d *Dog) ownerName(db *sql.DB) string {
	var name sql.NullString
	if err := db.QueryRow(ownerName, d.OwnerID.Int64).Scan(&name); err != nil && err != sql.ErrNoRows {
		panic(err)
	}
	return name.String
}

func dogsOf(ctx context.Context, db *sql.DB, ownerID int64) ([]Dog, error) {
	rows, err := db.QueryContext(ctx, "SELECT id, name FROM dogs WHERE owner_id = ? ORDER BY id", ownerID)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var dogs []Dog
	for rows.Next() {
		var d Dog
		if err := rows.Scan(&d.ID, &d.Name); err != nil {
			return nil, err
		}
		dogs = append(dogs, d)
	}
	return dogs, rows.Err()
}
