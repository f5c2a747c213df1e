// Package entrefused holds loops over ent queries that must get no safe fix.
package entrefused

import (
	"context"

	"entgo.io/ent/dialect/sql"

	"example.com/fixtures/libraries/ent/ent"
	"example.com/fixtures/libraries/ent/ent/car"
	"example.com/fixtures/libraries/ent/ent/dog"
	"example.com/fixtures/libraries/ent/ent/owner"
	"example.com/fixtures/libraries/ent/ent/predicate"
)

func keys(ctx context.Context, client *ent.Client, owners []*ent.Owner) {
	for _, o := range owners {
		client.Dog.Query().Where(dog.AgeGT(o.ID)).AllX(ctx)                       // refused: ent-key-not-equated
		client.Dog.Query().Where(dog.Or(dog.OwnerID(o.ID), dog.Age(1))).AllX(ctx) // refused: ent-key-not-equated
		client.Dog.Query().Where(dog.OwnerID(o.ID), dog.Name(o.Name)).AllX(ctx)   // refused: ent-second-key
		client.Dog.Query().Where(dog.HasOwnerWith(owner.Name(o.Name))).AllX(ctx)  // refused: ent-neighbour-not-by-id
		client.Dog.Query().Where(dog.Name(o.Name)).AllX(ctx)                      // refused: bykeys-text-key
		client.Owner.QueryDogs(o).QueryCar().AllX(ctx)                            // refused: ent-edge-leads-elsewhere
	}
}

func methods(ctx context.Context, client *ent.Client, owners []*ent.Owner, filters []predicate.Dog) {
	for _, o := range owners {
		client.Dog.Query().Where(dog.OwnerID(o.ID)).Where(filters[0]).AllX(ctx)                                      // refused: orm-argument-not-plain
		client.Dog.Query().Where(dog.OwnerID(o.ID)).Where(filters...).AllX(ctx)                                      // refused: orm-spread-arguments
		client.Dog.Query().Where(dog.OwnerID(o.ID)).Order(sql.OrderByRand()).AllX(ctx)                               // refused: orm-argument-not-plain
		client.Dog.Query().Where(dog.OwnerID(o.ID)).Order(func(s *sql.Selector) { s.OrderBy("random()") }).AllX(ctx) // refused: orm-argument-not-plain
		_ = client.Dog.Query().Where(dog.OwnerID(o.ID)).WithCar(nil).AllX(ctx)[0].Edges.Car                          // refused: ent-method
		client.Dog.Query().Where(dog.OwnerID(o.ID)).IDsX(ctx)                                                        // refused: ent-finisher
		client.Dog.Query().Where(dog.OwnerID(o.ID)).GroupBy(dog.FieldName).StringsX(ctx)                             // refused: ent-result-not-of-entity
		client.Dog.Query().Where(dog.OwnerID(o.ID)).Order(dog.ByAge()).CountX(ctx)                                   // refused: ent-total-ordered
		client.Owner.QueryCars(o).Aggregate(ent.Sum(car.FieldID)).IntX(ctx)                                          // refused: ent-method
		client.Owner.QueryDogs(o).Order(dog.ByCarField(car.FieldName)).AllX(ctx)                                     // refused: ent-edge-ordered-by-edge
	}
}

func limits(ctx context.Context, client *ent.Client, owners []*ent.Owner, n int) {
	for _, o := range owners {
		client.Dog.Query().Where(dog.OwnerID(o.ID)).Offset(1).AllX(ctx)  // refused: ent-offset
		client.Dog.Query().Where(dog.OwnerID(o.ID)).Limit(n).AllX(ctx)   // refused: orm-limit-not-constant
		client.Dog.Query().Where(dog.OwnerID(o.ID)).Limit(2).CountX(ctx) // refused: ent-limit-without-list
	}
}

func costs(ctx context.Context, client *ent.Client, owners []*ent.Owner) {
	for _, o := range owners {
		client.Dog.Query().Where(dog.OwnerID(o.ID)).FirstX(ctx)        // refused: ent-first-rows-read-all
		client.Dog.Query().Where(dog.OwnerID(o.ID)).Limit(2).AllX(ctx) // refused: ent-first-rows-read-all
		client.Dog.Query().Where(dog.OwnerID(o.ID)).ExistX(ctx)        // refused: ent-exist-reads-all
		client.Dog.Query().Where(dog.OwnerID(o.ID)).OnlyX(ctx)         // refused: ent-only-of-several
		client.Owner.QueryCars(o).CountX(ctx)                          // refused: ent-count-loads-ids
	}
}

func clientOfOneEntity(ctx context.Context, client *ent.OwnerClient, owners []*ent.Owner) {
	for _, o := range owners {
		client.QueryCars(o).AllX(ctx) // refused: ent-client-of-one-entity
	}
}

func onlyClient(ctx context.Context, client *ent.Client, owners []*ent.Owner) {
	client.Dog.Query().CountX(ctx)
	for _, o := range owners {
		o.QueryDogs().AllX(ctx) // refused: ent-client-assumed
	}
}

func inSteps(ctx context.Context, client *ent.Client, ids []int) {
	for _, id := range ids {
		query := client.Owner.Query().Where(owner.ID(id))
		if id > 0 {
			query.Where(owner.NameNEQ(""))
		}
		query.OnlyX(ctx) // refused: ent-built-in-steps
	}
}

func noClient(ctx context.Context, owners []*ent.Owner) {
	for _, o := range owners {
		o.QueryDogs().AllX(ctx) // refused: ent-client-not-in-sight
	}
}

func otherClient(ctx context.Context, client, replica *ent.Client) {
	owners := client.Owner.Query().AllX(ctx)
	client = replica
	for _, o := range owners {
		o.QueryDogs().AllX(ctx) // refused: ent-client-not-in-sight
	}
}

func mixedClients(ctx context.Context, client, replica *ent.Client) {
	owners := client.Owner.Query().AllX(ctx)
	owners = append(owners, replica.Owner.Query().AllX(ctx)...)
	for _, o := range owners {
		o.QueryDogs().AllX(ctx) // refused: ent-client-not-in-sight
	}
}

func changesID(ctx context.Context, client *ent.Client) {
	owners := client.Owner.Query().AllX(ctx)
	for _, o := range owners {
		o.ID++
		o.QueryDogs().AllX(ctx) // refused: input-incremented
	}
}

func countsOne(ctx context.Context, client *ent.Client, dogs []*ent.Dog) {
	for _, d := range dogs {
		client.Dog.QueryOwner(d).CountX(ctx) // refused: ent-count-of-one
	}
}

// Only a query gives the error its text.
func printsMiss(ctx context.Context, client *ent.Client, ids []int) (lines []string, _ error) {
	for _, id := range ids {
		_, err := client.Owner.Get(ctx, id) // refused: miss-error-not-spelled
		if ent.IsNotFound(err) {
			lines = append(lines, err.Error())
		} else if err != nil {
			return nil, err
		}
	}
	return lines, nil
}

func panicsInHelper(ctx context.Context, client *ent.Client, ids []int) {
	for _, id := range ids {
		nameOf(ctx, client, id) // refused: miss-panics-in-helper
	}
}

func nameOf(ctx context.Context, client *ent.Client, id int) string {
	o := client.Owner.GetX(ctx, id)
	return o.Name
}

type counter interface {
	CountDogs(ctx context.Context, ownerID int) (int, error)
}

type store struct{ client *ent.Client }

var _ counter = store{}

func (s store) CountDogs(ctx context.Context, ownerID int) (int, error) {
	n := s.client.Dog.Query().Where(dog.OwnerID(ownerID)).CountX(ctx)
	return n, nil
}

func panicsInStore(ctx context.Context, client *ent.Client, ids []int) error {
	var c counter = store{client}
	for _, id := range ids {
		if _, err := c.CountDogs(ctx, id); err != nil { // refused: bykeys-query-gives-no-error
			return err
		}
	}
	return nil
}
