package main

import (
	"context"
	"fmt"

	"example.com/fixtures/fixes/entdb"
	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/libraries/ent/ent"
	"example.com/fixtures/libraries/ent/ent/car"
	"example.com/fixtures/libraries/ent/ent/dog"
	"example.com/fixtures/libraries/ent/ent/owner"
)

var _ = harness.Register(
	entdb.Case("edge to many", edgeToMany, 5, 2, 1),
	entdb.Case("edge to one", edgeToOne, 8, 3, 2),
	entdb.Case("edge to one, missing", edgeMissing, 8, 4, 2),
	entdb.Case("edge with a hidden key", edgeHidden, 7, 4, 3),
	entdb.Case("edge through a link table", edgeLinked, 5, 3, 2),
	entdb.Case("edge counted", edgeCounted, 5, 2, 1),
	entdb.Case("hidden key counted", hiddenCounted, 7, 3, 2),
	entdb.Case("edge in a range clause", edgeInRange, 5, 2, 1),
	entdb.Case("nested edges", nestedEdges, 11, 3, 2),
	entdb.Case("edges that exist", edgesExist, 9, 3, 2),
	entdb.Case("traversal", traversal, 5, 3, 2),
)

// The parents are returned to show that their Edges stay empty.
func edgeToMany(ctx context.Context, client *ent.Client) ([]any, error) {
	owners, err := client.Owner.Query().Order(ent.Asc("id")).All(ctx)
	if err != nil {
		return nil, err
	}
	var packs [][]*ent.Dog
	for _, o := range owners {
		dogs, err := o.QueryDogs().All(ctx)
		if err != nil {
			return nil, err
		}
		packs = append(packs, dogs)
	}
	return []any{owners, packs}, nil
}

func edgeToOne(ctx context.Context, client *ent.Client) ([]any, error) {
	dogs := client.Dog.Query().Order(ent.Asc("id")).AllX(ctx)
	var owners []*ent.Owner
	for _, d := range dogs {
		o, err := d.QueryOwner().Only(ctx)
		if err != nil {
			if ent.IsNotFound(err) {
				continue
			}
			return nil, err
		}
		o.Name += " with " + d.Name
		owners = append(owners, o)
	}
	return []any{dogs, owners}, nil
}

func edgeMissing(ctx context.Context, client *ent.Client) (names []string, err error) {
	dogs := client.Dog.Query().Order(ent.Asc("id")).AllX(ctx)
	for _, d := range dogs {
		names = append(names, d.QueryOwner().OnlyX(ctx).Name)
	}
	return names, nil
}

func edgeHidden(ctx context.Context, client *ent.Client) (lines []string, err error) {
	cars := client.Car.Query().Order(ent.Asc("id")).AllX(ctx)
	for i := range cars {
		dogs := cars[i].QueryPassengers().Order(ent.Desc(dog.FieldAge)).AllX(ctx)
		for _, d := range dogs {
			lines = append(lines, d.Name)
		}
		lines = append(lines, fmt.Sprint(cars[i].QueryPassengers().CountX(ctx)))
	}
	return lines, nil
}

func edgeLinked(ctx context.Context, client *ent.Client) (garages []any, err error) {
	owners := client.Owner.Query().Order(ent.Asc("id")).AllX(ctx)
	for _, o := range owners {
		cars, err := client.Owner.QueryCars(o).Order(ent.Desc(car.FieldName)).All(ctx)
		if err != nil {
			return nil, err
		}
		garages = append(garages, cars)
	}
	return garages, nil
}

func edgeCounted(ctx context.Context, client *ent.Client) (lines []string, err error) {
	owners := client.Owner.Query().Order(ent.Asc("id")).AllX(ctx)
	for _, o := range owners {
		n, err := o.QueryDogs().Count(ctx)
		if err != nil {
			return nil, err
		}
		lines = append(lines, fmt.Sprint(n))
	}
	return lines, nil
}

func hiddenCounted(ctx context.Context, client *ent.Client) (counts []int, err error) {
	for _, c := range client.Car.Query().Order(ent.Asc("id")).AllX(ctx) {
		adults := c.QueryPassengers().Where(dog.AgeGT(2)).CountX(ctx)
		all := client.Dog.Query().Where(dog.HasCarWith(car.ID(c.ID))).CountX(ctx)
		counts = append(counts, adults, all)
	}
	return counts, nil
}

func edgeInRange(ctx context.Context, client *ent.Client) (lines []string, err error) {
	for _, o := range client.Owner.Query().Order(ent.Asc("id")).AllX(ctx) {
		for _, d := range o.QueryDogs().AllX(ctx) {
			lines = append(lines, o.Name+d.Name)
		}
	}
	return lines, nil
}

func nestedEdges(ctx context.Context, client *ent.Client) (lines []string, err error) {
	owners := client.Owner.Query().Order(ent.Asc("id")).AllX(ctx)
	for _, o := range owners {
		dogs, err := o.QueryDogs().All(ctx)
		if err != nil {
			return nil, err
		}
		for _, d := range dogs {
			driven, err := d.QueryCar().Exist(ctx)
			if err != nil {
				return nil, err
			}
			lines = append(lines, fmt.Sprint(d.Name, driven))
		}
	}
	return lines, nil
}

func edgesExist(ctx context.Context, client *ent.Client) (lines []string, err error) {
	for _, o := range client.Owner.Query().Order(ent.Asc("id")).AllX(ctx) {
		hasOldDog := o.QueryDogs().Where(dog.AgeGTE(7)).ExistX(ctx)
		hasCar := o.QueryCars().ExistX(ctx)
		lines = append(lines, fmt.Sprint(hasOldDog, hasCar))
	}
	return lines, nil
}

func traversal(ctx context.Context, client *ent.Client) (packs [][]*ent.Dog, err error) {
	for _, id := range client.Owner.Query().Order(ent.Asc("id")).IDsX(ctx) {
		dogs, err := client.Owner.Query().Where(owner.ID(id)).QueryDogs().Order(dog.ByName()).All(ctx)
		if err != nil {
			return nil, err
		}
		packs = append(packs, dogs)
	}
	return packs, nil
}
