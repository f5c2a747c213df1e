// Package store reads the kennel's tables:
//
//	CREATE TABLE owners (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
//	CREATE TABLE dogs (id INTEGER PRIMARY KEY, name TEXT NOT NULL, owner_id INTEGER REFERENCES owners);
//	CREATE TABLE visits (dog_id INTEGER NOT NULL REFERENCES dogs, day DATE NOT NULL);
package store

import (
	"context"
	"database/sql"
)

// An Owner has any number of dogs.
type Owner struct {
	ID   int64
	Name string
}

// A Dog is one that has an owner.
type Dog struct {
	ID      int64
	Name    string
	OwnerID int64
}

// Dogs returns the dogs by name, without the strays.
func Dogs(ctx context.Context, db *sql.DB) ([]Dog, error) {
	rows, err := db.QueryContext(ctx, "SELECT id, name, owner_id FROM dogs WHERE owner_id IS NOT NULL ORDER BY name")
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var dogs []Dog
	for rows.Next() {
		var dog Dog
		if err := rows.Scan(&dog.ID, &dog.Name, &dog.OwnerID); err != nil {
			return nil, err
		}
		dogs = append(dogs, dog)
	}
	return dogs, rows.Err()
}

// A Repository answers questions about owners.
type Repository interface {
	CountDogs(ctx context.Context, ownerID int64) (int, error)
}

// NewRepository returns one that asks a database.
func NewRepository(db *sql.DB) Repository { return repository{db} }

type repository struct{ db *sql.DB }

func (r repository) CountDogs(ctx context.Context, ownerID int64) (int, error) {
	var count int
	err := r.db.QueryRowContext(ctx, "SELECT COUNT(*) FROM dogs WHERE owner_id = ?", ownerID).Scan(&count)
	return count, err
}
