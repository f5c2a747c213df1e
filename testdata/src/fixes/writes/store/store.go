// Package store writes one row at a time.
package store

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jmoiron/sqlx"
)

var (
	ErrNotFound  = errors.New("not found")
	ErrForbidden = errors.New("forbidden")
)

type Dogs interface {
	Delete(ctx context.Context, id int64) error
}

type Store struct{ db *sqlx.DB }

func New(db *sqlx.DB) *Store { return &Store{db} }

func (s *Store) Delete(ctx context.Context, id int64) error {
	query := "DELETE FROM dogs WHERE id = ?"
	result, err := s.db.ExecContext(ctx, s.db.Rebind(query), id)
	if err != nil {
		return fmt.Errorf("delete dog %d: %w", id, err)
	}
	n, err := result.RowsAffected()
	if err != nil {
		return err
	}
	if n == 0 {
		return ErrNotFound
	}
	return nil
}

// Guarded keeps the dogs with a negative ID.
type Guarded struct{ Dogs }

func (g Guarded) Delete(ctx context.Context, id int64) error {
	if id < 0 {
		return ErrForbidden
	}
	return g.Dogs.Delete(ctx, id)
}

type Toy struct {
	DogID int64
	Name  string
}

func (s *Store) AddToy(ctx context.Context, toy *Toy) error {
	const insert = "INSERT INTO toys (dog_id, name) VALUES (?, ?)"
	name := strings.TrimSpace(toy.Name)
	_, err := s.db.ExecContext(ctx, s.db.Rebind(insert), toy.DogID, name)
	return wrap(err)
}

func wrap(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("store: %w", err)
}

func (s *Store) DeleteToy(ctx context.Context, id int64) error {
	_, err := s.db.ExecContext(ctx, s.db.Rebind("DELETE FROM toys WHERE id = ?"), id)
	return err
}

// BatchDeleteToys takes no empty list.
func (s *Store) BatchDeleteToys(ctx context.Context, ids []int64) error {
	if len(ids) == 0 {
		return ErrNotFound
	}
	for chunk := range slices.Chunk(ids, 1000) {
		query, args, err := sqlx.In("DELETE FROM toys WHERE id IN (?)", chunk)
		if err != nil {
			return err
		}
		if _, err := s.db.ExecContext(ctx, s.db.Rebind(query), args...); err != nil {
			return err
		}
	}
	return nil
}
