package found

import (
	"context"
	"fmt"

	"github.com/uptrace/bun"

	"example.com/fixtures/fixes/bundb"
	"example.com/fixtures/libraries/ent/ent"
)

func edges(ctx context.Context, client *ent.Client) *ent.Owner {
	owners, _ := client.Owner.Query().WithDogs().WithCars().All(ctx) // want `overfetch: WithDogs loads Dogs, which nothing reads`
	fmt.Println(owners[0].Edges.CarsOrErr())

	owner := client.Owner.Query().WithDogs(func(q *ent.DogQuery) {
		q.WithCar() // want `overfetch: WithCar loads Dogs.Car`
	}).FirstX(ctx)
	dogs, _ := owner.Edges.DogsOrErr()
	fmt.Println(dogs[0].Name)

	whole := client.Owner.Query().WithDogs().FirstX(ctx)
	fmt.Println(whole.Edges)
	printed := client.Owner.Query().WithDogs().FirstX(ctx)
	fmt.Println(printed.String())
	client.Owner.Query().WithDogs().CountX(ctx)
	return client.Owner.Query().WithDogs().FirstX(ctx)
}

func relations(ctx context.Context, db *bun.DB) {
	var owners []bundb.Owner
	q := db.NewSelect().Model(&owners)
	q.Relation("Dogs") // want `overfetch: Relation\("Dogs"\) loads Dogs`
	q.Scan(ctx)

	// These joins filter and order.
	var filtered, ordered, bare, optioned, grouped []bundb.Dog
	db.NewSelect().Model(&filtered).Relation("Owner").Where(`"owner"."name" = ?`, "Joe").Scan(ctx)
	db.NewSelect().Model(&ordered).Relation("Owner").Order("owner__name").Scan(ctx)
	db.NewSelect().Model(&bare).Relation("Owner").Where("nick IS NULL").Scan(ctx)
	db.NewSelect().Model(&optioned).Relation("Owner", func(q *bun.SelectQuery) *bun.SelectQuery { return q.Where("1 = 0") }).Scan(ctx)
	db.NewSelect().Model(&grouped).Relation("Owner").WhereGroup(" AND ", func(q *bun.SelectQuery) *bun.SelectQuery {
		return q.Where("owner.id = 1")
	}).Scan(ctx)
}
