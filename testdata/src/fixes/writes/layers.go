package main

import (
	"context"
	"errors"
	"fmt"

	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/fixes/writes/db"
	"example.com/fixtures/fixes/writes/mocks"
	"example.com/fixtures/fixes/writes/store"
)

func idsOf(dogs []Dog) (ids []int64) {
	for _, d := range dogs {
		ids = append(ids, d.ID)
	}
	return ids
}

func deleteAll(ctx context.Context, dogs store.Dogs, ids []int64) error {
	for _, id := range ids {
		if err := dogs.Delete(ctx, id); err != nil { // assumes: no key is given twice
			return err
		}
	}
	return nil
}

var _ = add(harness.Case{Name: "interface"}, 7, 1, func(ctx context.Context, e *harness.Env, dogs []Dog) (bool, error) {
	return true, deleteAll(ctx, store.Guarded{Dogs: store.New(open(e))}, idsOf(dogs))
})

var _ = add(harness.Case{Name: "a key without a row"}, 8, 1, func(ctx context.Context, e *harness.Env, dogs []Dog) (bool, error) {
	return errors.Is(deleteAll(ctx, store.New(open(e)), append(idsOf(dogs), 999999)), store.ErrNotFound), nil
})

var _ = add(harness.Case{Name: "the decorator still refuses"}, 0, 0, func(ctx context.Context, e *harness.Env, dogs []Dog) (bool, error) {
	return true, deleteAll(ctx, store.Guarded{Dogs: store.New(open(e))}, append([]int64{-1}, idsOf(dogs)...))
})

var _ = add(harness.Case{Name: "a mock sees the same calls"}, 0, 0, func(ctx context.Context, _ *harness.Env, dogs []Dog) (*mocks.Dogs, error) {
	mock := &mocks.Dogs{}
	return mock, deleteAll(ctx, mock, idsOf(dogs))
})

var _ = add(harness.Case{Name: "insert in a function"}, 7, 1, func(ctx context.Context, e *harness.Env, dogs []Dog) (bool, error) {
	s := store.New(open(e))
	for _, d := range dogs {
		err := s.AddToy(ctx, &store.Toy{DogID: d.ID, Name: " Bone "})
		if err != nil {
			return false, err
		}
	}
	return true, nil
})

var _ = add(harness.Case{Name: "a function that exists"}, 7, 1, func(ctx context.Context, e *harness.Env, dogs []Dog) (bool, error) {
	s := store.New(open(e))
	for _, d := range dogs {
		if err := s.DeleteToy(ctx, d.Age); err != nil { // assumes: BatchDeleteToys does for a list of any length what DeleteToy does for each
			return false, err
		}
	}
	return true, nil
})

var _ = add(harness.Case{Name: "sqlc", Dialects: "postgres sqlite"}, 14, 2, func(ctx context.Context, e *harness.Env, dogs []Dog) (gone []int64, err error) {
	queries := db.New(e.DB)
	for _, d := range dogs {
		err = queries.DeleteCheapToys(ctx, db.DeleteCheapToysParams{DogID: d.ID, Price: 3})
		if err != nil {
			return nil, err
		}
		gone = append(gone, d.ID)
	}
	for _, d := range dogs {
		if err := queries.AddPassenger(ctx, db.AddPassengerParams{OwnerID: d.ID, CarID: d.Age}); err != nil {
			return nil, err
		}
	}
	return gone, nil
})

var _ = add(harness.Case{Name: "sqlc, with results that are dropped", Dialects: "postgres sqlite"}, 14, 2, func(ctx context.Context, e *harness.Env, dogs []Dog) (bool, error) {
	f := fleet{db.New(e.DB)}
	for _, d := range dogs {
		if _, err := f.Buy(ctx, d.Age); err != nil {
			return false, err
		}
	}
	for _, d := range dogs {
		if _, err := f.queries.DeleteOwner(ctx, d.Age); err != nil {
			return false, err
		}
	}
	return true, nil
})

type fleet struct{ queries *db.Queries }

func (f fleet) Buy(ctx context.Context, seats int64) (*db.Car, error) {
	car, err := f.queries.CreateCar(ctx, fmt.Sprint(seats, " seats"))
	if err != nil {
		return nil, fmt.Errorf("buy: %w", err)
	}
	return &car, nil
}
