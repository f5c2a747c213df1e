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
	db.Preload("Items").Find(&shops) // refused: overfetch-hooks

	var a, b, c, d, e, f, g, h, i []gormdb.Owner
	db.Preload("Dogs", "age > ?", next()).Find(&a)                                  // refused: overfetch-argument-acts
	db.Preload("Dogs", young).Find(&b)                                              // refused: overfetch-argument-acts
	db.Preload("Dogs", func(tx *gorm.DB) *gorm.DB { seen = 1; return tx }).Find(&c) // refused: overfetch-argument-acts

	age := 3
	db.Preload("Dogs", "age > ?", age).Find(&d) // refused: overfetch-leaves-unused

	counted := db.Model(&gormdb.Owner{}).Preload("Dogs") // refused: overfetch-shared-builder
	counted.Count(new(int64))
	counted.Find(&e)

	inPlace := db.Preload("Dogs") // refused: overfetch-call-not-removable
	inPlace.Where("id > 1")
	inPlace.Find(&f)

	branch := db.Order("id")
	if wanted {
		branch = branch.Preload("Dogs") // refused: overfetch-call-not-removable
	}
	branch.Find(&g)

	partly := db.Order("id")
	if wanted {
		partly = partly.Preload("Dogs", "age > 3")
	}
	partly.Preload("Dogs.Toys").Find(&h) // refused: overfetch-path-overridden
	fmt.Println(len(h[0].Dogs))

	db.Preload("Dogs", func(tx *gorm.DB) *gorm.DB { tx.AddError(gorm.ErrInvalidData); return tx }).Find(&i) // refused: overfetch-argument-acts
}

type Walker struct {
	ID  int64      `bun:",pk"`
	Dog *bundb.Dog `bun:"rel:has-one,join:id=owner_id"`
}

func withBun(ctx context.Context, db *bun.DB, given *bun.SelectQuery, order string) {
	var sorted, locked []bundb.Dog
	db.NewSelect().Model(&sorted).Relation("Owner").Order(order).Scan(ctx)  // refused: overfetch-join-may-be-used
	db.NewSelect().Model(&locked).Relation("Owner").For("UPDATE").Scan(ctx) // refused: overfetch-join-locked
	var nicknamed []bundb.Dog
	db.NewSelect().Model(&nicknamed).Relation("Owner").Where("motto IS NOT NULL").Scan(ctx) // refused: overfetch-column-of-no-model
	var walkers []Walker
	db.NewSelect().Model(&walkers).Relation("Dog").Scan(ctx) // refused: overfetch-join-repeats-rows
	var owners []bundb.Owner
	given.Model(&owners).Relation("Dogs").Scan(ctx) // refused: overfetch-builder-from-elsewhere
}

func withEnt(ctx context.Context, client *ent.Client) *int {
	dogs := client.Dog.Query().WithOwner().Select("name").AllX(ctx) // refused: overfetch-selects-key
	return dogs[0].OwnerID
}

func handedOn(db *gorm.DB, adjust func(*gorm.DB) *gorm.DB) int {
	var owners []gormdb.Owner
	query := db.Order("id")
	adjust(query)
	query.Preload("Dogs").Find(&owners) // refused: overfetch-builder-handed-on
	return len(owners)
}

func commented(db *gorm.DB) int {
	var owners []gormdb.Owner
	db.Order("id").
		Preload("Dogs"). /* // refused: overfetch-breaks-syntax // to delete this line
		would leave the end of the comment behind */
		Find(&owners)
	return len(owners)
}
