package refused

import (
	"context"
	"fmt"

	"github.com/uptrace/bun"
	"gorm.io/gorm"

	"example.com/fixtures/fixes/bundb"
	"example.com/fixtures/fixes/gormdb"
	"example.com/fixtures/libraries/ent/ent"
)

type Shop struct {
	ID    uint
	Items []Item
}

type Item struct{ ID, ShopID uint }

var seen int

func (*Item) AfterFind(*gorm.DB) error {
	seen++
	return nil
}

func next() int {
	seen++
	return seen
}

func young(db *gorm.DB) *gorm.DB { return db.Where("age < ?", next()) }

func withGORM(db *gorm.DB, wanted bool) {
	var shops []Shop
	db.Preload("Items").Find(&shops) // refused: hooks of the loaded rows would stop running

	var a, b, c, d, e, f, g, h, i []gormdb.Owner
	db.Preload("Dogs", "age > ?", next()).Find(&a)                                  // refused: an argument of the call may have effects
	db.Preload("Dogs", young).Find(&b)                                              // refused: an argument of the call may have effects
	db.Preload("Dogs", func(tx *gorm.DB) *gorm.DB { seen = 1; return tx }).Find(&c) // refused: an argument of the call may have effects

	age := 3
	db.Preload("Dogs", "age > ?", age).Find(&d) // refused: a variable or an import would be left unused

	counted := db.Model(&gormdb.Owner{}).Preload("Dogs") // refused: the query's builder is used elsewhere too
	counted.Count(new(int64))
	counted.Find(&e)

	inPlace := db.Preload("Dogs") // refused: the call cannot be taken out of its statement
	inPlace.Where("id > 1")
	inPlace.Find(&f)

	branch := db.Order("id")
	if wanted {
		branch = branch.Preload("Dogs") // refused: the call cannot be taken out of its statement
	}
	branch.Find(&g)

	partly := db.Order("id")
	if wanted {
		partly = partly.Preload("Dogs", "age > 3")
	}
	partly.Preload("Dogs.Toys").Find(&h) // refused: another call may load a part of the path
	fmt.Println(len(h[0].Dogs))

	db.Preload("Dogs", func(tx *gorm.DB) *gorm.DB { tx.AddError(gorm.ErrInvalidData); return tx }).Find(&i) // refused: an argument of the call may have effects
}

type Walker struct {
	ID  int64      `bun:",pk"`
	Dog *bundb.Dog `bun:"rel:has-one,join:id=owner_id"`
}

func withBun(ctx context.Context, db *bun.DB, given *bun.SelectQuery, order string) {
	var sorted, locked []bundb.Dog
	db.NewSelect().Model(&sorted).Relation("Owner").Order(order).Scan(ctx)  // refused: the relation is a join, on which the rest of the query may depend
	db.NewSelect().Model(&locked).Relation("Owner").For("UPDATE").Scan(ctx) // refused: the relation is a join, on which the rest of the query may depend
	var walkers []Walker
	db.NewSelect().Model(&walkers).Relation("Dog").Scan(ctx) // refused: the relation is a join that may repeat rows
	var owners []bundb.Owner
	given.Model(&owners).Relation("Dogs").Scan(ctx) // refused: the query's builder is used elsewhere too
}

func withEnt(ctx context.Context, client *ent.Client) *int {
	dogs := client.Dog.Query().WithOwner().Select("name").AllX(ctx) // refused: the call adds its key to the selected columns
	return dogs[0].OwnerID
}
