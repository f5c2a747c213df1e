// Package store reads from the database.
package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/jmoiron/sqlx"

	"example.com/fixtures/fixes/layers/kennel"
)

const selectOwner = "SELECT id, name FROM owners"

type ownerRecord struct {
	ID   int64
	Name string
}

type Owners struct{ DB *sqlx.DB }

func (s Owners) Find(ctx context.Context, id int64) (*kennel.Owner, error) {
	var record ownerRecord
	err := s.DB.GetContext(ctx, &record, s.DB.Rebind(selectOwner+" WHERE id = ?"), id)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, kennel.ErrNotFound
	}
	if err != nil {
		return nil, fmt.Errorf("reading owners: %w", err)
	}
	return &kennel.Owner{ID: record.ID, Name: strings.ToUpper(record.Name)}, nil
}

// FindByRef takes the ID as the API spells it, in base 36.
func (s Owners) FindByRef(ctx context.Context, ref string) (*kennel.Owner, bool, error) {
	id, err := strconv.ParseInt(ref, 36, 64)
	if err != nil {
		return nil, false, err
	}
	owner, err := s.Find(ctx, id)
	if errors.Is(err, kennel.ErrNotFound) {
		return nil, false, nil
	}
	if err != nil {
		return nil, false, err
	}
	return owner, true, nil
}

// Guarded keeps one owner from being read.
type Guarded struct {
	kennel.Owners
	Hidden int64
}

func (g Guarded) Find(ctx context.Context, id int64) (*kennel.Owner, error) {
	if id == g.Hidden {
		return nil, kennel.ErrDenied
	}
	return g.Owners.Find(ctx, id)
}
