// Package store has reads for one key beside reads for many.
package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"github.com/jmoiron/sqlx"
)

type Owner struct {
	ID   int
	Name string
}

type Toy struct {
	ID    int
	DogID int `db:"dog_id"`
}

type Store struct{ DB *sqlx.DB }

func (s *Store) selectIn(ctx context.Context, dest any, query string, keys any) error {
	query, args, err := sqlx.In(query, keys)
	if err != nil {
		return err
	}
	return s.DB.SelectContext(ctx, dest, s.DB.Rebind(query), args...)
}

func (s *Store) GetOwner(ctx context.Context, id int) (*Owner, error) {
	var o Owner
	if err := s.DB.GetContext(ctx, &o, s.DB.Rebind("SELECT id, name FROM owners WHERE id = ?"), id); err != nil {
		return nil, fmt.Errorf("owner %d: %w", id, err)
	}
	return &o, nil
}

func (s *Store) GetOwnersByIDs(ctx context.Context, ids []int) (owners []Owner, err error) {
	err = s.selectIn(ctx, &owners, "SELECT id, name FROM owners WHERE id IN (?)", ids)
	return owners, err
}

func (s *Store) ListToysByDogID(ctx context.Context, dogID int) (toys []Toy, err error) {
	err = s.DB.SelectContext(ctx, &toys, s.DB.Rebind("SELECT id, dog_id FROM toys WHERE dog_id = ? ORDER BY id"), dogID)
	return toys, err
}

func (s *Store) ListToysByDogIDs(ctx context.Context, dogIDs ...int) (toys []Toy, err error) {
	err = s.selectIn(ctx, &toys, "SELECT id, dog_id FROM toys WHERE dog_id IN (?) ORDER BY id", dogIDs)
	return toys, err
}

type Owners struct{ *Store }

func (o Owners) GetByID(ctx context.Context, id int) (Owner, bool, error) {
	owner, err := o.GetOwner(ctx, id)
	if errors.Is(err, sql.ErrNoRows) {
		return Owner{}, false, nil
	} else if err != nil {
		return Owner{}, false, err
	}
	return *owner, true, nil
}

func (o Owners) BatchGetByID(ctx context.Context, ids []int) (map[int]*Owner, error) {
	owners, err := o.GetOwnersByIDs(ctx, ids)
	byID := map[int]*Owner{}
	for i, owner := range owners {
		byID[owner.ID] = &owners[i]
	}
	return byID, err
}

func (s *Store) CountToysByDogID(ctx context.Context, dogID int) (int, error) {
	toys, err := s.ListToysByDogID(ctx, dogID)
	return len(toys), err
}

func (s *Store) CountToysByDogIDs(ctx context.Context, dogIDs []int) (map[int]int, error) {
	toys, err := s.ListToysByDogIDs(ctx, dogIDs...)
	counts := map[int]int{}
	for _, toy := range toys {
		counts[toy.DogID]++
	}
	return counts, err
}

func (s *Store) GetOwnerByName(ctx context.Context, name string) (o Owner, err error) {
	err = s.DB.GetContext(ctx, &o, s.DB.Rebind("SELECT id, name FROM owners WHERE name = ?"), name)
	return o, err
}

func (s *Store) GetOwnersByNames(ctx context.Context, names []string) (owners []Owner, err error) {
	err = s.selectIn(ctx, &owners, "SELECT id, name FROM owners WHERE name IN (?)", names)
	return owners, err
}
