// Command ent holds loops over ent queries that get a safe fix.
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

func main() { harness.Main() }

var _ = harness.Register(
	entdb.Case("get", get, 7, 2, 1),
	entdb.Case("in a helper", inHelper, 5, 2, 1),
	entdb.Case("get in a transaction", getInTx, 7, 2, 1),
	entdb.Case("only, changed", onlyChanged, 7, 2, 1),
	entdb.Case("siblings", siblings, 7, 2, 1),
	entdb.Case("paged parents", paged, 3, 2, 1),
	entdb.Case("summary", summary, 9, 3, 2),
	entdb.Case("has", has, 5, 2, 1),
	entdb.Case("has through a link table", hasLinked, 4, 3, 2),
	entdb.Case("carries on after many misses", manyMisses, 8, 2, 1),
	entdb.Case("first or nil", firstOrNil, 8, 2, 1),
)

func get(ctx context.Context, client *ent.Client) (lines []string, err error) {
	dogs, err := client.Dog.Query().Order(dog.ByID()).All(ctx)
	if err != nil {
		return nil, err
	}
	for _, d := range dogs {
		if d.OwnerID == nil {
			continue
		}
		o, err := client.Owner.Get(ctx, *d.OwnerID)
		if err != nil {
			return lines, fmt.Errorf("dog %d: %w", d.ID, err)
		}
		lines = append(lines, d.Name+" "+o.Name)
	}
	return lines, nil
}

func getInTx(ctx context.Context, client *ent.Client) (owners []*ent.Owner, err error) {
	tx, err := client.Tx(ctx)
	if err != nil {
		return nil, err
	}
	defer tx.Rollback()
	dogs := tx.Dog.Query().Where(dog.OwnerIDNotNil()).Order(dog.ByID()).AllX(ctx)
	for i := range dogs {
		owners = append(owners, tx.Owner.GetX(ctx, *dogs[i].OwnerID))
	}
	return owners, nil
}

func onlyChanged(ctx context.Context, client *ent.Client) (owners []*ent.Owner, err error) {
	dogs := client.Dog.Query().Where(dog.OwnerIDNotNil()).Order(dog.ByID()).AllX(ctx)
	for _, d := range dogs {
		o, err := client.Owner.Query().
			Where(owner.IDEQ(*d.OwnerID)). // the dog's own
			Only(ctx)
		if ent.IsNotFound(err) {
			continue
		}
		if err != nil {
			return nil, err
		}
		o.Name += " with " + d.Name
		owners = append(owners, o)
	}
	return owners, nil
}

func siblings(ctx context.Context, client *ent.Client) (packs [][]*ent.Dog, err error) {
	minAge := 3
	ownerIDs := client.Dog.Query().Where(dog.OwnerIDNotNil()).Order(dog.ByID()).Select(dog.FieldOwnerID).IntsX(ctx)
	for _, ownerID := range ownerIDs {
		pack, err := client.Dog.Query().Where(dog.And(dog.AgeGT(minAge), dog.OwnerID(ownerID))).Order(ent.Desc(dog.FieldName)).All(ctx)
		if err != nil {
			return nil, err
		}
		packs = append(packs, pack)
	}
	for _, pack := range packs {
		for _, d := range pack {
			*d.OwnerID += 100
			d.Age++
		}
	}
	return packs, nil
}

func paged(ctx context.Context, client *ent.Client) (map[string][]*ent.Dog, error) {
	owners := client.Owner.Query().Order(owner.ByName(), owner.ByID()).Offset(1).Limit(2).AllX(ctx)
	packs := map[string][]*ent.Dog{}
	for _, o := range owners {
		packs[o.Name] = client.Dog.Query().Where(dog.OwnerIDEQ(o.ID)).AllX(ctx)
	}
	return packs, nil
}

func summary(ctx context.Context, client *ent.Client) (lines []string, err error) {
	owners := client.Owner.Query().Order(owner.ByID()).AllX(ctx)
	for _, o := range owners {
		n, err := client.Dog.Query().Where(dog.OwnerID(o.ID)).Count(ctx)
		if err != nil {
			return nil, err
		}
		drives, err := client.Owner.Query().Where(owner.ID(o.ID), owner.HasCars()).Exist(ctx)
		if err != nil {
			return nil, err
		}
		lines = append(lines, fmt.Sprint(o.Name, n, drives))
	}
	return lines, nil
}

func has(ctx context.Context, client *ent.Client) (packs [][]*ent.Dog, err error) {
	ids := client.Owner.Query().Order(owner.ByID()).IDsX(ctx)
	for _, id := range ids {
		packs = append(packs, client.Dog.Query().Where(dog.HasOwnerWith(owner.ID(id))).AllX(ctx))
	}
	return packs, nil
}

func hasLinked(ctx context.Context, client *ent.Client) (crews [][]*ent.Owner, err error) {
	cars := client.Car.Query().Order(car.ByID()).AllX(ctx)
	for _, c := range cars {
		crew, err := client.Owner.Query().Where(owner.HasCarsWith(car.ID(c.ID))).Order(owner.ByName()).All(ctx)
		if err != nil {
			return nil, err
		}
		crews = append(crews, crew)
	}
	return crews, nil
}

func inHelper(ctx context.Context, client *ent.Client) (packs [][]*ent.Dog, err error) {
	owners := client.Owner.Query().Order(owner.ByID()).AllX(ctx)
	for _, o := range owners {
		pack, err := dogsOf(ctx, client, o.ID)
		if err != nil {
			return nil, err
		}
		packs = append(packs, pack)
	}
	return packs, nil
}

func dogsOf(ctx context.Context, client *ent.Client, ownerID int) ([]*ent.Dog, error) {
	return client.Dog.Query().Where(dog.OwnerID(ownerID)).All(ctx)
}

// No owner is called Nobody. The error is only tested, so no miss costs a query.
func manyMisses(ctx context.Context, client *ent.Client) (lines []string, err error) {
	for _, id := range client.Dog.Query().Order(dog.ByID()).IDsX(ctx) {
		o, err := client.Owner.Query().Where(owner.ID(id), owner.Name("Nobody")).First(ctx)
		switch {
		case ent.IsNotFound(err):
			lines = append(lines, "none")
		case err != nil:
			lines = append(lines, err.Error())
		default:
			lines = append(lines, o.Name)
		}
	}
	return lines, nil
}

func firstOrNil(ctx context.Context, client *ent.Client) (owners []*ent.Owner, err error) {
	for _, d := range client.Dog.Query().Order(dog.ByID()).AllX(ctx) {
		o := client.Owner.Query().Where(owner.ID(d.ID)).FirstX(ctx)
		owners = append(owners, o)
	}
	return owners, nil
}
