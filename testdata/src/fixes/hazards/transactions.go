package hazards

import (
	"context"

	"github.com/uptrace/bun"
	"gorm.io/gorm"
	"xorm.io/xorm"

	"example.com/fixtures/libraries/ent/ent"
)

// These loops go on after an error, so each key must get its own answer even if the batch fails.

type BunOwner struct {
	ID int `bun:",pk"`
}

type XormOwner struct {
	ID int `xorm:"'id' pk"`
}

func gormBegins(g *gorm.DB, ids []int) (found int) {
	tx := g.Begin()
	for _, id := range ids {
		var o Owner
		if err := tx.First(&o, id).Error; err == nil { // refused: error-does-not-end-loop // assumes: the database accepts every key
			found++
		}
	}
	return found
}

func GormIsHandedAnything(g *gorm.DB, ids []int) (found int) {
	for _, id := range ids {
		var o Owner
		if err := g.First(&o, id).Error; err == nil { // refused: error-does-not-end-loop
			found++
		}
	}
	return found
}

var pool, _ = gorm.Open(nil)

func gormOnPool(ctx context.Context, ids []int) (found int) {
	for _, id := range ids {
		var o Owner
		if err := pool.WithContext(ctx).First(&o, id).Error; err == nil { // refused: none
			found++
		}
	}
	return found
}

func gormBeginsOnPool(ctx context.Context, ids []int) (found int) {
	tx := pool.WithContext(ctx).Begin()
	for _, id := range ids {
		var o Owner
		if err := tx.First(&o, id).Error; err == nil { // refused: error-does-not-end-loop
			found++
		}
	}
	return found
}

func bunInTransaction(ctx context.Context, tx bun.Tx, ids []int) (found int) {
	for _, id := range ids {
		var o BunOwner
		if err := tx.NewSelect().Model(&o).Where("id = ?", id).Scan(ctx); err == nil { // refused: error-does-not-end-loop
			found++
		}
	}
	return found
}

func BunIsHandedAnything(ctx context.Context, db bun.IDB, ids []int) (found int) {
	for _, id := range ids {
		var o BunOwner
		if err := db.NewSelect().Model(&o).Where("id = ?", id).Scan(ctx); err == nil { // refused: error-does-not-end-loop
			found++
		}
	}
	return found
}

func bunOnPool(ctx context.Context, db *bun.DB, ids []int) (found int) {
	for _, id := range ids {
		var o BunOwner
		if err := db.NewSelect().Model(&o).Where("id = ?", id).Scan(ctx); err == nil { // refused: none
			found++
		}
	}
	return found
}

func xormInSession(e *xorm.Engine, ids []int) (found int) {
	s := e.NewSession()
	s.Begin()
	for _, id := range ids {
		var o XormOwner
		if _, err := s.ID(id).Get(&o); err == nil { // refused: error-does-not-end-loop
			found++
		}
	}
	return found
}

func xormOnEngine(e *xorm.Engine, ids []int) (found int) {
	for _, id := range ids {
		var o XormOwner
		if _, err := e.ID(id).Get(&o); err == nil { // refused: none
			found++
		}
	}
	return found
}

func entInTransaction(ctx context.Context, tx *ent.Tx, ids []int) (found int) {
	for _, id := range ids {
		if _, err := tx.Dog.Get(ctx, id); err == nil { // refused: error-does-not-end-loop
			found++
		}
	}
	return found
}
