// Command review holds loops whose fixes rest on an assumption.
package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log"

	"github.com/jmoiron/sqlx"

	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/fixes/review/store"
)

func main() { harness.Main() }

type Dog struct {
	ID, Age int
	OwnerID sql.NullInt32 `db:"owner_id"`
}

// add registers a case that is given the dogs.
func add[T any](c harness.Case, run func(context.Context, *store.Store, []Dog) (T, error)) bool {
	c.Run = func(ctx context.Context, e *harness.Env) (any, error) {
		db := sqlx.NewDb(e.DB, e.Driver)
		var dogs []Dog
		if err := db.SelectContext(ctx, &dogs, "SELECT id, age, owner_id FROM dogs ORDER BY id"); err != nil {
			return nil, err
		}
		return run(context.WithValue(ctx, envKey{}, e), &store.Store{DB: db}, dogs)
	}
	harness.Register(c)
	return true
}

type envKey struct{}

var _ = add(harness.Case{Name: "sibling with a list", Counts: [2]int{7, 2}, Batches: 1}, ownerNames)

func ownerNames(ctx context.Context, s *store.Store, dogs []Dog) (names []string, err error) {
	for _, d := range dogs {
		if !d.OwnerID.Valid {
			continue
		}
		owner, err := s.GetOwner(ctx, int(d.OwnerID.Int32)) // may be gone // assumes: GetOwnersByIDs gives each key what GetOwner does
		if err != nil {
			return names, fmt.Errorf("dog %d: %w", d.ID, err)
		}
		names = append(names, owner.Name)
	}
	return names, nil
}

type ownerRepo interface {
	GetByID(ctx context.Context, id int) (store.Owner, bool, error)
	BatchGetByID(ctx context.Context, ids []int) (map[int]*store.Owner, error)
}

var _ = add(harness.Case{Name: "sibling with a map", Counts: [2]int{8, 2}, Batches: 1}, func(ctx context.Context, s *store.Store, dogs []Dog) ([]store.Owner, error) {
	return existing(ctx, store.Owners{Store: s}, dogs), nil
})

func existing(ctx context.Context, repo ownerRepo, dogs []Dog) (owners []store.Owner) {
	for _, d := range dogs {
		owner, exists, err := repo.GetByID(ctx, int(d.OwnerID.Int32)) // assumes: BatchGetByID gives each key what GetByID does
		if err != nil {
			log.Print(err)
			continue
		}
		if exists {
			owners = append(owners, owner)
		}
	}
	return owners
}

// Three dogs have no toy, and cost no query.
var _ = add(harness.Case{Name: "sibling for lists", Counts: [2]int{8, 2}, Batches: 1}, toys)

func toys(ctx context.Context, s *store.Store, dogs []Dog) (all []store.Toy, err error) {
	for _, d := range dogs {
		var own []store.Toy
		if own, err = s.ListToysByDogID(ctx, d.ID); err != nil { // assumes: each key's rows come in the same order
			return nil, err
		}
		all = append(all, own...)
	}
	return all, err
}

var _ = add(harness.Case{Name: "sibling by name", Counts: [2]int{6, 3}, Batches: 1}, ownersByName)

func ownersByName(ctx context.Context, s *store.Store, _ []Dog) (ids []int, err error) {
	var names []string
	if err := s.DB.Select(&names, "SELECT name FROM owners WHERE name IS NOT NULL ORDER BY id"); err != nil {
		return nil, err
	}
	for _, name := range names {
		owner, err := s.GetOwnerByName(ctx, name) // assumes: each key has one row
		if errors.Is(err, sql.ErrNoRows) {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		ids = append(ids, owner.ID)
	}
	return ids, nil
}

// broken has a sibling that always fails.
type broken struct{ ownerRepo }

func (broken) BatchGetByID(context.Context, []int) (map[int]*store.Owner, error) {
	return nil, errors.ErrUnsupported
}

var _ = add(harness.Case{Name: "sibling that fails", Counts: [2]int{8, 8}}, func(ctx context.Context, s *store.Store, dogs []Dog) ([]store.Owner, error) {
	return existing(ctx, broken{store.Owners{Store: s}}, dogs[:min(len(dogs), 7)]), nil
})

var _ = add(harness.Case{Name: "unseen helper, run once", Counts: [2]int{8, 2}}, firstOwner)

func firstOwner(ctx context.Context, s *store.Store, dogs []Dog) (names []string, err error) {
	for _, d := range dogs {
		owner, err := s.GetOwner(ctx, 1)
		if err != nil {
			return nil, err
		}
		names = append(names, fmt.Sprint(owner.Name, d.ID))
	}
	return names, nil
}
