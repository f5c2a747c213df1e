package main

import (
	"context"
	"fmt"

	"entgo.io/ent/dialect/sql"

	"example.com/fixtures/fixes/entdb"
	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/libraries/ent/ent"
	"example.com/fixtures/libraries/ent/ent/car"
	"example.com/fixtures/libraries/ent/ent/dog"
	"example.com/fixtures/libraries/ent/ent/owner"
)

var _ = harness.Register(
	entdb.Case("oldest", oldest, 5, 2, 1),
	entdb.Case("two youngest", twoYoungest, 5, 2, 1),
	entdb.Case("has", has, 5, 2, 1),
	entdb.Case("exist", exist, 5, 2, 1),
	entdb.Case("only by name", onlyByName, 5, 2, 1),
	entdb.Case("linked rows that exist", linkedExist, 4, 3, 2),
)

func oldest(ctx context.Context, client *ent.Client) (dogs []*ent.Dog, err error) {
	owners := client.Owner.Query().Order(owner.ByID()).AllX(ctx)
	for _, o := range owners {
		d, err := client.Dog.Query().Where(dog.OwnerID(o.ID), dog.NameNEQ("Beastie")).Order(dog.ByAge(sql.OrderDesc())).First(ctx) // assumes: each key has few rows
		if err != nil && !ent.IsNotFound(err) {
			return nil, err
		}
		dogs = append(dogs, d)
	}
	return dogs, nil
}

func twoYoungest(ctx context.Context, client *ent.Client) (packs [][]*ent.Dog, err error) {
	owners := client.Owner.Query().Order(owner.ByID()).AllX(ctx)
	for _, o := range owners {
		packs = append(packs, o.QueryDogs().Order(ent.Asc(dog.FieldAge)).Limit(2).AllX(ctx)) // assumes: each key has few rows
	}
	return packs, nil
}

func has(ctx context.Context, client *ent.Client) (dogs []*ent.Dog, err error) {
	ids := client.Owner.Query().Order(owner.ByID()).IDsX(ctx)
	for _, id := range ids {
		dogs = append(dogs, client.Dog.Query().Where(dog.HasOwnerWith(owner.ID(id))).FirstX(ctx)) // assumes: each key has few rows
	}
	return dogs, nil
}

func exist(ctx context.Context, client *ent.Client) (lines []string, err error) {
	for _, o := range client.Owner.Query().Order(owner.ByID()).AllX(ctx) {
		old := client.Dog.Query().Where(dog.OwnerID(o.ID), dog.AgeGTE(7)).ExistX(ctx) // assumes: each key has few rows
		lines = append(lines, fmt.Sprint(old))
	}
	return lines, nil
}

func onlyByName(ctx context.Context, client *ent.Client) (ids []int, err error) {
	for _, o := range client.Owner.Query().Order(owner.ByID()).AllX(ctx) {
		same, err := client.Owner.Query().Where(owner.Name(o.Name)).Only(ctx) // assumes: no key has several rows
		if err != nil {
			return ids, err
		}
		ids = append(ids, same.ID)
	}
	return ids, nil
}

func linkedExist(ctx context.Context, client *ent.Client) (owned []bool, err error) {
	for _, id := range client.Car.Query().Order(car.ByID()).IDsX(ctx) {
		isOwned := client.Owner.Query().Where(owner.HasCarsWith(car.ID(id))).ExistX(ctx) // assumes: each key has few rows
		owned = append(owned, isOwned)
	}
	return owned, nil
}
