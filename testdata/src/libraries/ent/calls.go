// Package entcalls holds calls of the code that ent generates.
package entcalls

import (
	"context"

	"example.com/fixtures/libraries/ent/ent"
	"example.com/fixtures/libraries/ent/ent/dog"
	"example.com/fixtures/libraries/ent/ent/owner"
)

func reads(ctx context.Context, client *ent.Client, ids []int) {
	for _, id := range ids {
		client.Dog.Get(ctx, id)                             // want `loopquery: .*In predicate via ent.DogClient.Get`
		client.Dog.GetX(ctx, id)                            // want `loopquery`
		client.Dog.Query().Where(dog.OwnerID(id)).All(ctx)  // want `loopquery via ent.DogQuery.All`
		client.Dog.Query().Where(dog.ID(id)).OnlyIDX(ctx)   // want `loopquery`
		client.Owner.Query().Where(owner.ID(id)).Exist(ctx) // want `loopquery`
	}
}

func selections(ctx context.Context, client *ent.Client, ids []int) {
	for _, id := range ids {
		var ages []int
		client.Dog.Query().Where(dog.ID(id)).Select(dog.FieldName).String(ctx)            // want `loopquery via ent.DogSelect.String`
		client.Dog.Query().Where(dog.OwnerID(id)).GroupBy(dog.FieldAge).ScanX(ctx, &ages) // want `loopquery`
	}
}

func edges(ctx context.Context, client *ent.Client) {
	for _, o := range client.Owner.Query().WithDogs().AllX(ctx) {
		o.QueryDogs().All(ctx)               // want `lazyload`
		client.Owner.QueryCars(o).Count(ctx) // want `lazyload`
	}
}

func writes(ctx context.Context, tx *ent.Tx, dogs []*ent.Dog) {
	for _, d := range dogs {
		tx.Dog.Create().SetName(d.Name).Save(ctx)         // want `loopwrite: .*CreateBulk`
		tx.Dog.UpdateOneID(d.ID).AddAge(1).ExecX(ctx)     // want `loopwrite`
		d.Update().ClearOwner().Exec(ctx)                 // want `loopwrite`
		tx.Dog.DeleteOne(d).Exec(ctx)                     // want `loopwrite via ent.DogDeleteOne.Exec`
		tx.Dog.Delete().Where(dog.Name(d.Name)).Exec(ctx) // want `loopwrite`
	}
}

func loaded(ctx context.Context, client *ent.Client, ids []int) (names []string) {
	for _, o := range client.Owner.Query().Where(owner.IDIn(ids...)).WithDogs().AllX(ctx) {
		dogs, _ := o.Edges.DogsOrErr()
		for _, d := range dogs {
			names = append(names, d.String())
		}
	}
	return names
}

func bulk(ctx context.Context, client *ent.Client, names []string) {
	var builders []*ent.DogCreate
	query := client.Dog.Query()
	for _, name := range names {
		builders = append(builders, client.Dog.Create().SetName(name))
		query = query.Where(dog.NameNEQ(name)).WithOwner() // want `overfetch`
	}
	query.All(ctx)
	client.Dog.CreateBulk(builders...).Save(ctx)
	client.Dog.MapCreateBulk(names, func(c *ent.DogCreate, i int) { c.SetName(names[i]) }).Exec(ctx)
}

func queryInSetter(ctx context.Context, client *ent.Client, names []string) {
	client.Dog.MapCreateBulk(names, func(c *ent.DogCreate, i int) {
		c.SetOwnerID(client.Owner.Query().Where(owner.Name(names[i])).OnlyIDX(ctx)) // want `loopquery`
	}).Exec(ctx)
}

func handWritten(ctx context.Context, client *ent.Client, dogs []*ent.Dog) {
	for _, d := range dogs {
		client.Dog.Named(ctx, d.Name) // want `loopquery via DogClient.Named`
		d.Save(ctx)
	}
}
