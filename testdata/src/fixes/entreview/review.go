// Command entreview holds loops over ent queries that get a review fix.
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

func main() { harness.Main() }

var _ = harness.Register(
	entdb.Case("fetch plan", fetchPlan, 11, 3, 0),
	entdb.Case("two edges", twoEdges, 9, 3, 0),
	entdb.Case("to one", toOne, 8, 2, 0),
	entdb.Case("given parents", givenParents, 6, 3, 1),
	entdb.Case("count by name", countByName, 5, 2, 1),
	entdb.Case("a shared row that is changed", changesOwner, 7, 3, 2),
)

func fetchPlan(ctx context.Context, client *ent.Client) (lines []string, err error) {
	owners, err := client.Owner.Query().
		Order(owner.ByID()).
		All(ctx)
	if err != nil {
		return nil, err
	}
	for _, o := range owners {
		dogs, err := o.QueryDogs().Order(dog.ByName()).All(ctx) // assumes: the parents are few enough
		if err != nil {
			return nil, err
		}
		for _, d := range dogs {
			c, err := d.QueryCar().Only(ctx) // assumes: no interceptor or privacy rule
			if err != nil {
				lines = append(lines, err.Error())
				continue
			}
			lines = append(lines, o.Name+d.Name+c.Name)
		}
	}
	return lines, nil
}

func twoEdges(ctx context.Context, client *ent.Client) (lines []string, err error) {
	for _, o := range client.Owner.Query().Order(owner.ByID()).AllX(ctx) {
		for _, d := range o.QueryDogs().Where(dog.AgeGT(2)).Order(dog.ByAge()).AllX(ctx) {
			lines = append(lines, d.Name)
		}
		lines = append(lines, fmt.Sprint(len(o.QueryCars().AllX(ctx))))
	}
	return lines, nil
}

func toOne(ctx context.Context, client *ent.Client) (names []string, err error) {
	dogs := client.Dog.Query().Order(dog.ByID()).AllX(ctx)
	for i := range dogs {
		o, err := dogs[i].QueryOwner().Only(ctx) // assumes: the filled fields may be seen and their rows shared
		if err != nil {
			return names, err
		}
		names = append(names, o.Name)
	}
	return names, nil
}

func givenParents(ctx context.Context, client *ent.Client) ([]int, error) {
	return countDogs(ctx, client, client.Owner.Query().Order(owner.ByID()).AllX(ctx)), nil
}

func countDogs(ctx context.Context, client *ent.Client, owners []*ent.Owner) []int {
	counts := []int{client.Dog.Query().CountX(ctx)}
	for _, o := range owners {
		counts = append(counts, o.QueryDogs().CountX(ctx)) // assumes: client sees the same rows
	}
	return counts
}

func countByName(ctx context.Context, client *ent.Client) (counts []int, err error) {
	owners := client.Owner.Query().Order(owner.ByID()).AllX(ctx)
	for _, o := range owners {
		counts = append(counts, client.Owner.Query().Where(owner.Name(o.Name)).CountX(ctx)) // assumes: byte for byte
	}
	return counts, nil
}

// WithOwner would give the dogs of one owner the same entity.
func changesOwner(ctx context.Context, client *ent.Client) (names []string, err error) {
	dogs := client.Dog.Query().Where(dog.HasOwnerWith()).Order(dog.ByID()).AllX(ctx)
	for _, d := range dogs {
		o, err := d.QueryOwner().Only(ctx)
		if err != nil {
			return nil, err
		}
		o.Name += " with " + d.Name
		names = append(names, o.Name)
	}
	return names, nil
}
