// Package gormgenerics holds calls of GORM's generics API, its associations and its callbacks.
package gormgenerics

import (
	"context"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

type Owner struct {
	ID   int
	Dogs []Dog
}

type Dog struct {
	ID, OwnerID int
	Name        string
}

func perRow(ctx context.Context, db *gorm.DB, ids []int) {
	rename := clause.Assignment{Column: clause.Column{Name: "name"}, Value: "Rex"}
	for _, id := range ids {
		gorm.G[Dog](db).Where("id = ?", id).First(ctx)                 // want `loopquery: .*IN \?`
		gorm.G[Dog](db).Where("owner_id = ?", id).Count(ctx, "*")      // want `loopquery`
		gorm.G[Dog](db).Create(ctx, &Dog{OwnerID: id})                 // want `loopwrite`
		gorm.G[Dog](db).Where("id = ?", id).Update(ctx, "name", "Rex") // want `loopwrite`
		gorm.G[Dog](db).Where("id = ?", id).Set(rename).Update(ctx)    // want `loopwrite`
		gorm.G[Dog](db).Where("id = ?", id).Delete(ctx)                // want `loopwrite`
	}
}

func rawVerbs(ctx context.Context, db *gorm.DB, ids []int) {
	for _, id := range ids {
		gorm.G[Dog](db).Raw("SELECT * FROM dogs WHERE id = ?", id).Find(ctx)           // want `loopquery`
		gorm.G[Dog](db).Raw("DELETE FROM dogs WHERE id = ? RETURNING *", id).Find(ctx) // want `loopwrite`
		gorm.G[Dog](db).Exec(ctx, "DELETE FROM dogs WHERE id = ?", id)                 // want `loopwrite`
	}
}

func perBatch(ctx context.Context, db *gorm.DB) {
	gorm.G[Owner](db).FindInBatches(ctx, 100, func(owners []Owner, _ int) error {
		var ids []int
		for _, o := range owners {
			ids = append(ids, o.ID)
			gorm.G[Dog](db).Where("owner_id = ?", o.ID).Find(ctx) // want `loopquery`
		}
		_, err := gorm.G[Dog](db).Where("owner_id IN ?", ids).Find(ctx)
		return err
	})
}

func associations(db *gorm.DB, owners []Owner) {
	var dogs []Dog
	db.Model(&owners).Association("Dogs").Find(&dogs)
	for _, o := range owners {
		db.Model(&o).Association("Dogs").Clear() // want `loopwrite`
	}
}

type Finder interface {
	First(dest any, conds ...any) *gorm.DB
}

func ownInterface(db Finder, ids []int) {
	for _, id := range ids {
		db.First(&Dog{}, id) // want `loopquery`
	}
}

func batched(ctx context.Context, db *gorm.DB, ids []int, tables []string) {
	var dogs []Dog
	query := gorm.G[Owner](db).Preload("Dogs", nil) // want `overfetch`
	for _, id := range ids {
		query = query.Or("id = ?", id)
		dogs = append(dogs, Dog{OwnerID: id})
	}
	query.Find(ctx)
	gorm.G[Dog](db).CreateInBatches(ctx, &dogs, 100)
	for _, table := range tables {
		gorm.G[Dog](db).Table(table).Count(ctx, "*")
	}
}

func shards(ctx context.Context, dbs []*gorm.DB) {
	for _, db := range dbs {
		gorm.G[Dog](db).Find(ctx)
	}
}
