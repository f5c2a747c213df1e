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
		client.Dog.Query().Where(dog.AgeGT(o.ID)).AllX(ctx)                              // refused: the key is not equated with a column in an AND term of WHERE
		client.Dog.Query().Where(dog.Or(dog.OwnerID(o.ID), dog.Age(1))).AllX(ctx)        // refused: the key is not equated with a column in an AND term of WHERE
		client.Dog.Query().Where(dog.OwnerID(o.ID), dog.Name(o.Name)).AllX(ctx)          // refused: several arguments vary
		client.Dog.Query().Where(dog.OwnerID(o.ID), filter).AllX(ctx)                    // refused: an argument is not a plain value
		client.Dog.Query().Where(dog.OwnerID(o.ID)).Offset(1).AllX(ctx)                  // refused: the query limits the rows of each key
		client.Dog.Query().Where(dog.OwnerID(o.ID)).Limit(n).AllX(ctx)                   // refused: the query limits the rows of each key
		_ = client.Dog.Query().Where(dog.OwnerID(o.ID)).WithCar().AllX(ctx)[0].Edges.Car // refused: the query uses a method that cannot be batched
		client.Dog.Query().Where(dog.Name(o.Name)).AllX(ctx)                             // refused: the database may match the key differently from Go
		client.Owner.QueryCars(o).Limit(2).AllX(ctx)                                     // refused: the query limits the rows of each key
		client.Dog.Query().Where(dog.OwnerID(o.ID)).Order(sql.OrderByRand()).FirstX(ctx) // refused: an argument is not a plain value
	}
}

func inSteps(ctx context.Context, client *ent.Client, ids []int) {
	for _, id := range ids {
		query := client.Owner.Query().Where(owner.ID(id))
		query.OnlyX(ctx) // refused: the query is not built in one expression
	}
}

func noClient(ctx context.Context, owners []*ent.Owner) {
	for _, o := range owners {
		o.QueryDogs().AllX(ctx) // refused: the client that loaded the entities is not in sight
	}
}

func otherClient(ctx context.Context, client, replica *ent.Client) {
	owners := client.Owner.Query().AllX(ctx)
	client = replica
	for _, o := range owners {
		o.QueryDogs().AllX(ctx) // refused: the client that loaded the entities is not in sight
	}
}

func mixedClients(ctx context.Context, client, replica *ent.Client) {
	owners := client.Owner.Query().AllX(ctx)
	owners = append(owners, replica.Owner.Query().AllX(ctx)...)
	for _, o := range owners {
		o.QueryDogs().AllX(ctx) // refused: the client that loaded the entities is not in sight
	}
}

func changesID(ctx context.Context, client *ent.Client) {
	owners := client.Owner.Query().AllX(ctx)
	for _, o := range owners {
		o.ID++
		o.QueryDogs().AllX(ctx) // refused: the loop may change the key, a filter or the list
	}
}
