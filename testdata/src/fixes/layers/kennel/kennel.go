// Package kennel has the application's types and the interfaces of its stores.
package kennel

import (
	"context"
	"errors"
)

var (
	ErrNotFound = errors.New("not found")
	ErrDenied   = errors.New("denied")
)

type Owner struct {
	ID   int64
	Name string
}

type Toy struct {
	ID    int64
	DogID int64 `db:"dog_id"`
	Name  string
}

type Dog struct {
	ID, OwnerID int64
	Name        string

	Owner *Owner `db:"-"`
}

// Owners has a store, a decorator, a double, a generated mock and a stub that embeds it.
type Owners interface {
	// Find gives ErrNotFound if there is no such owner.
	Find(ctx context.Context, id int64) (*Owner, error)
}

type Toys interface {
	ListOf(ctx context.Context, dogID int64) ([]Toy, error)
	Count(ctx context.Context, dogID int64) (int, error)
}

// LoadOwner is a lazy loader.
func (d *Dog) LoadOwner(ctx context.Context, owners Owners) error {
	if d.Owner != nil {
		return nil
	}
	owner, err := owners.Find(ctx, d.OwnerID)
	if errors.Is(err, ErrNotFound) {
		return nil
	}
	if err != nil {
		return err
	}
	d.Owner = owner
	return nil
}
