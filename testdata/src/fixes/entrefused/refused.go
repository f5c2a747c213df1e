// Package entrefused holds loops over ent queries that must get no safe fix.
package entrefused

import (
	"context"

	"entgo.io/ent/dialect/sql"

	"example.com/fixtures/libraries/ent/ent"
	"example.com/fixtures/libraries/ent/ent/dog"
	"example.com/fixtures/libraries/ent/ent/owner"
	"example.com/fixtures/libraries/ent/ent/predicate"
)

func shapes(ctx context.Context, client *ent.Client, owners []*ent.Owner, filter predicate.Dog, n int) {
	for _, o := range owners {
		client.Dog.Query().Where(dog.AgeGT(o.ID)).AllX(ctx)                              // refused: ent-read-predicates-2
		client.Dog.Query().Where(dog.Or(dog.OwnerID(o.ID), dog.Age(1))).AllX(ctx)        // refused: ent-read-predicates-2
		client.Dog.Query().Where(dog.OwnerID(o.ID), dog.Name(o.Name)).AllX(ctx)          // refused: ent-read-predicates-1
		client.Dog.Query().Where(dog.OwnerID(o.ID), filter).AllX(ctx)                    // refused: orm-keep-1
		client.Dog.Query().Where(dog.OwnerID(o.ID)).Offset(1).AllX(ctx)                  // refused: ent-read-builders-3
		client.Dog.Query().Where(dog.OwnerID(o.ID)).Limit(n).AllX(ctx)                   // refused: ent-read-builders-3
		_ = client.Dog.Query().Where(dog.OwnerID(o.ID)).WithCar().AllX(ctx)[0].Edges.Car // refused: ent-read-builders-4
		client.Dog.Query().Where(dog.Name(o.Name)).AllX(ctx)                             // refused: orm-assume-exact-text-1
		client.Owner.QueryCars(o).Limit(2).AllX(ctx)                                     // refused: ent-check-6
		client.Dog.Query().Where(dog.OwnerID(o.ID)).Order(sql.OrderByRand()).FirstX(ctx) // refused: orm-keep-1
	}
}

func inSteps(ctx context.Context, client *ent.Client, ids []int) {
	for _, id := range ids {
		query := client.Owner.Query().Where(owner.ID(id))
		query.OnlyX(ctx) // refused: ent-read-start-1
	}
}

func noClient(ctx context.Context, owners []*ent.Owner) {
	for _, o := range owners {
		o.QueryDogs().AllX(ctx) // refused: ent-read-start-3
	}
}

func otherClient(ctx context.Context, client, replica *ent.Client) {
	owners := client.Owner.Query().AllX(ctx)
	client = replica
	for _, o := range owners {
		o.QueryDogs().AllX(ctx) // refused: ent-read-start-3
	}
}

func mixedClients(ctx context.Context, client, replica *ent.Client) {
	owners := client.Owner.Query().AllX(ctx)
	owners = append(owners, replica.Owner.Query().AllX(ctx)...)
	for _, o := range owners {
		o.QueryDogs().AllX(ctx) // refused: ent-read-start-3
	}
}

func changesID(ctx context.Context, client *ent.Client) {
	owners := client.Owner.Query().AllX(ctx)
	for _, o := range owners {
		o.ID++
		o.QueryDogs().AllX(ctx) // refused: input-incremented
	}
}
