// Package bunrefused holds loops over bun queries that must get no safe fix.
package bunrefused

import (
	"context"
	"time"

	"github.com/uptrace/bun"

	"example.com/fixtures/fixes/bundb"
)

type hooked struct{ ID int64 }

func (*hooked) AfterScanRow(context.Context) error { return nil }

type settings struct {
	ID     int64
	Values map[string]string
}

func shapes(ctx context.Context, db *bun.DB, owners []bundb.Owner, where string, days []time.Time) {
	for _, o := range owners {
		var a, b, c, d, e, f, g, h, i []bundb.Dog
		db.NewSelect().Model(&a).Where("owner_id = ?", o.ID).For("UPDATE").Scan(ctx)      // refused: bun-read-link-7
		db.NewSelect().Model(&b).Where("owner_id = ? OR age = 1", o.ID).Scan(ctx)         // refused: orm-read-where-4
		db.NewSelect().Model(&c).Where("owner_id = ?", o.ID).WhereOr("age = 1").Scan(ctx) // refused: bun-read-link-3
		db.NewSelect().Model(&d).Where("owner_id = ?", o.ID).Offset(1).Scan(ctx)          // refused: bun-read-link-6
		db.NewSelect().Model(&e).Where("owner_id = ?", o.ID).Relation("Toys").Scan(ctx)   // refused: bun-read-link-8
		db.NewSelect().Model(&f).Where(where, o.ID).Scan(ctx)                             // refused: orm-fragment-1
		db.NewSelect().Model(&g).Where("id = ?", o.ID).OrderExpr("random()").Scan(ctx)    // refused: orm-fragment-5
		db.NewSelect().Model(&h).Where("owner_code = ?", o.Code).Scan(ctx)                // refused: orm-assume-exact-text-1
		db.NewSelect().Model(&i).Where("owner_code = ?", o.ID).Scan(ctx)                  // refused: orm-check-rows-1
		_ = e[0].Toys
	}
	for i := range owners {
		db.NewSelect().Model(&owners[i].Dogs).Where("owner_id = ?", owners[i].ID).Scan(ctx) // refused: bun-read-key-5
	}
	for _, day := range days {
		db.NewSelect().Table("dogs").Where("born = ?", day).Count(ctx) // refused: orm-check-total-1
	}
}

func destinations(ctx context.Context, db *bun.DB, ids []int64) (all []settings) {
	var reused bundb.Owner
	for _, id := range ids {
		db.NewSelect().Model(&reused).Where("id = ?", id).Scan(ctx) // refused: destination-not-zero
		preset := bundb.Owner{ID: id, Name: "unknown"}
		db.NewSelect().Model(&preset).WherePK().Scan(ctx) // refused: bun-read-key-3
		var h hooked
		db.NewSelect().Model(&h).Where("id = ?", id).Scan(ctx) // refused: bun-read-model-3
		var s settings
		db.NewSelect().Model(&s).Where("id = ?", id).Scan(ctx) // refused: orm-check-rows-2
		all = append(all, s)
		query := db.NewSelect().Table("dogs").Where("id = ?", id)
		query.Count(ctx) // refused: bun-parse-1
	}
	return all
}
