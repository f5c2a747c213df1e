// Command review holds loops whose fixes rest on an assumption.
package main

import (
	"context"
	"database/sql"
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
		owner, err := s.GetOwner(ctx, int(d.OwnerID.Int32)) // may be gone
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

var _ = add(harness.Case{Name: "sibling with a map", Counts: [2]int{8, 3}, Batches: 1}, func(ctx context.Context, s *store.Store, dogs []Dog) ([]store.Owner, error) {
	return existing(ctx, store.Owners{Store: s}, dogs), nil
})

func existing(ctx context.Context, repo ownerRepo, dogs []Dog) (owners []store.Owner) {
	for _, d := range dogs {
		owner, exists, err := repo.GetByID(ctx, int(d.OwnerID.Int32))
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

// Three dogs have no toy, and are asked for again.
var _ = add(harness.Case{Name: "sibling for lists", Counts: [2]int{8, 5}, Batches: 1}, toys)

func toys(ctx context.Context, s *store.Store, dogs []Dog) (lists [][]store.Toy, err error) {
	for _, d := range dogs {
		var own []store.Toy
		if own, err = s.ListToysByDogID(ctx, d.ID); err != nil {
			return nil, err
		}
		lists = append(lists, own)
	}
	return lists, err
}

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
