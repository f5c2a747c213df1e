// Package associations follows associations from each parent.
package associations

import (
	"context"

	"gorm.io/gorm"

	"example.com/fixtures/libraries/ent/ent"
)

type Dog struct{ ID, OwnerID int }

type Owner struct {
	ID   int
	Dogs []Dog
}

func dogsOf(db *gorm.DB, o *Owner) (dogs []Dog) {
	db.Model(o).Association("Dogs").Find(&dogs)
	return dogs
}

func withGORM(db *gorm.DB, owners []Owner) {
	for _, o := range owners {
		db.Model(&o).Association("Dogs").Count()        // want `^lazyload: db…Count loads Dogs for each of owners \(line 25\); add Preload\("Dogs"\) via gorm.Association.Count`
		dogsOf(db, &o)                                  // want `lazyload: dogsOf loads Dogs`
	}
	for _, o := range owners {
		db.Model(&o).Association("Dogs").Append(&Dog{}) // want `loopwrite`
	}
	db.Model(&owners).Association("Dogs").Count()
}

func edgeDogs(ctx context.Context, o *ent.Owner) ([]*ent.Dog, error) {
	dogs, err := o.Edges.DogsOrErr()
	if ent.IsNotLoaded(err) {
		dogs, err = o.QueryDogs().All(ctx)
	}
	return dogs, err
}

func withEnt(ctx context.Context, client *ent.Client) {
	for _, o := range client.Owner.Query().WithDogs().AllX(ctx) {
		o.QueryDogs().Limit(3).All(ctx) // want `lazyload: .*QueryDogs queries again even after WithDogs`
		edgeDogs(ctx, o)
	}
	for _, o := range client.Owner.Query().AllX(ctx) {
		edgeDogs(ctx, o) // want `lazyload`
	}
}
