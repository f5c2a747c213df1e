package main

import (
	"context"

	"example.com/fixtures/fixes/entdb"
	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/libraries/ent/ent"
	"example.com/fixtures/libraries/ent/ent/dog"
)

var _ = harness.Register(
	entdb.Case("WithDogs", withDogs, 2, 1, 0),
	entdb.Case("WithOwner in an option", withNested, 3, 2, 0),
)

func withDogs(ctx context.Context, client *ent.Client) (names []string, err error) {
	owners, err := client.Owner.Query().
		WithDogs(func(q *ent.DogQuery) { q.Where(dog.AgeGT(1)) }).
		Order(ent.Asc("id")).
		All(ctx)
	for _, o := range owners {
		names = append(names, o.Name)
	}
	return names, err
}

func withNested(ctx context.Context, client *ent.Client) (int, error) {
	owner, err := client.Owner.Query().Order(ent.Asc("id")).WithDogs(func(q *ent.DogQuery) {
		q.WithOwner()
	}).First(ctx)
	if err != nil {
		return 0, err
	}
	return len(owner.Edges.Dogs), nil
}
