package main

import (
	"context"
	"fmt"

	"example.com/fixtures/fixes/entdb"
	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/libraries/ent/ent"
	"example.com/fixtures/libraries/ent/ent/dog"
	"example.com/fixtures/libraries/ent/ent/owner"
)

var _ = harness.Register(entdb.Case("through a store", throughStore, 13, 4, 3))

type store struct{ client *ent.Client }

func (s store) Find(ctx context.Context, id int) (*ent.Owner, error) {
	o, err := s.client.Owner.Get(ctx, id)
	if err != nil {
		return nil, fmt.Errorf("finding an owner: %w", err)
	}
	return o, nil
}

func (s store) ListDogs(ctx context.Context, ownerID int) ([]*ent.Dog, error) {
	return s.client.Dog.Query().Where(dog.HasOwnerWith(owner.ID(ownerID))).Order(dog.ByName()).All(ctx)
}

func (s store) CountDogs(ctx context.Context, ownerID int) (int, error) {
	return s.client.Dog.Query().Where(dog.OwnerID(ownerID)).Count(ctx)
}

func throughStore(ctx context.Context, client *ent.Client) (lines []string, err error) {
	s := store{client}
	for _, id := range client.Owner.Query().Order(owner.ByID()).IDsX(ctx) {
		o, err := s.Find(ctx, id)
		if err != nil {
			return nil, err
		}
		dogs, err := s.ListDogs(ctx, id)
		if err != nil {
			return nil, err
		}
		n, err := s.CountDogs(ctx, id)
		if err != nil {
			return nil, err
		}
		lines = append(lines, fmt.Sprint(o.Name, len(dogs), dogs == nil, n))
		for _, d := range dogs {
			lines = append(lines, d.Name)
		}
	}
	return lines, nil
}
