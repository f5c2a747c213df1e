// Package bunrefused holds loops over bun queries that must get no safe fix.
package bunrefused

import (
	"context"
	"math"

	"github.com/uptrace/bun"

	"example.com/fixtures/fixes/bundb"
)

type hooked struct{ ID int64 }

func (*hooked) AfterScanRow(context.Context) error { return nil }

type settings struct {
	ID     int64
	Values map[string]string
}

type membership struct {
	OwnerID int64 `bun:",pk"`
	CarID   int64 `bun:",pk"`
}

func methods(ctx context.Context, db *bun.DB, owners []bundb.Owner, column string) {
	for _, o := range owners {
		var a, b, c, d, e, f, g, h, k, l, m, p []bundb.Dog
		var q map[string]any
		db.NewSelect().Model(&a).Where("owner_id = ?", o.ID).For("UPDATE").Scan(ctx)                // refused: bun-locks
		db.NewSelect().Model(&b).Where("owner_id = ?", o.ID).WhereOr("age = 1").Scan(ctx)           // refused: bun-where-or
		db.NewSelect().Model(&c).Where("owner_id = ?", o.ID).Distinct().Scan(ctx)                   // refused: bun-method
		db.NewSelect().Model(&d).Where("owner_id = ?", o.ID).ScanAndCount(ctx)                      // refused: bun-finisher
		db.NewSelect().Model((*bundb.Dog)(nil)).Model(&e).Where("owner_id = ?", o.ID).Scan(ctx)     // refused: bun-second-model
		db.NewSelect().Model(&f).Where("owner_id = ?", o.ID).Column().Scan(ctx)                     // refused: bun-empty-column-list
		db.NewSelect().Model(&g).Where("owner_id = ?", o.ID).Order(column).Scan(ctx)                // refused: bun-name-not-plain
		db.NewSelect().Model(&h).Where("owner_id = ?", o.ID).Order("age sideways").Scan(ctx)        // refused: bun-name-not-plain
		db.NewSelect().Model(&k).Where("owner_id = ?", o.ID).ColumnExpr("age + 1 AS age").Scan(ctx) // refused: bun-column-expression
		db.NewSelect().Model(&l).Where("owner_id = ?", o.ID).Table("toys").Scan(ctx)                // refused: bun-model-and-table
		db.NewSelect().Where("owner_id = ?", o.ID).Scan(ctx, &m)                                    // refused: bun-no-table
		db.NewSelect().Table("dogs").Where("owner_id = ?", o.ID).Scan(ctx, &p)                      // refused: bun-destination-not-model
		db.NewSelect().Model(&q).Where("owner_id = ?", o.ID).Scan(ctx)                              // refused: bun-model-not-understood
	}
}

func limits(ctx context.Context, db *bun.DB, owners []bundb.Owner, n int64) {
	for _, o := range owners {
		var a, b, c []bundb.Dog
		db.NewSelect().Model(&a).Where("owner_id = ?", o.ID).Offset(1).Scan(ctx)     // refused: bun-offset
		db.NewSelect().Model(&b).Where("owner_id = ?", o.ID).Limit(n).Scan(ctx)      // refused: orm-limit-not-constant
		db.NewSelect().Model(&c).Where("id = ?", o.ID).Limit(math.MaxInt8).Scan(ctx) // refused: orm-limit-imported
	}
}

func totals(ctx context.Context, db *bun.DB, owners []bundb.Owner) {
	for _, o := range owners {
		var a struct{ Sum, Count int }
		var b int
		var c string
		db.NewSelect().Table("dogs").Where("owner_id = ?", o.ID).Limit(5).Count(ctx)                                         // refused: bun-total-with-row-option
		db.NewSelect().Table("dogs").Where("owner_id = ?", o.ID).ColumnExpr("SUM(age)").Count(ctx)                           // refused: bun-aggregate-not-scanned
		db.NewSelect().Table("dogs").Where("owner_id = ?", o.ID).ColumnExpr("SUM(age)").ColumnExpr("COUNT(*)").Scan(ctx, &a) // refused: bun-second-aggregate
		db.NewSelect().Table("dogs").Where("owner_id = ?", o.ID).Column("id", "age").Scan(ctx, new(int), &b)                 // refused: bun-several-destinations
		db.NewSelect().Table("dogs").Where("owner_id = ?", o.ID).ColumnExpr("MAX(name)").Scan(ctx, &c)                       // refused: bun-total-not-into-number
	}
}

func primaryKeys(ctx context.Context, db *bun.DB, ids []int64) {
	for _, id := range ids {
		preset := bundb.Owner{ID: id, Name: "unknown"}
		db.NewSelect().Model(&preset).WherePK().Scan(ctx) // refused: bun-where-pk-not-preset
		named := bundb.Owner{ID: id}
		db.NewSelect().Model(&named).Column("name").WherePK().Scan(ctx) // refused: bun-where-pk-not-selected
		coded := bundb.Owner{ID: id}
		db.NewSelect().Model(&coded).WherePK("code").Scan(ctx) // refused: bun-where-pk-columns
		filtered := bundb.Dog{ID: id}
		db.NewSelect().Model(&filtered).WherePK().Where("age = ?", id).Scan(ctx) // refused: bun-where-pk-and-other-key
		list := []bundb.Owner{{ID: id}}
		db.NewSelect().Model(&list).WherePK().Scan(ctx) // refused: bun-where-pk-not-of-destination
		link := membership{OwnerID: id}
		db.NewSelect().Model(&link).WherePK().Scan(ctx) // refused: bun-where-pk-composite
	}
}

func destinations(ctx context.Context, db *bun.DB, ids []int64) (all []settings) {
	var reused bundb.Owner
	for _, id := range ids {
		db.NewSelect().Model(&reused).Where("id = ?", id).Scan(ctx) // refused: direct-destination-not-blank
		var h hooked
		db.NewSelect().Model(&h).Where("id = ?", id).Scan(ctx) // refused: bun-hooks
		var s settings
		db.NewSelect().Model(&s).Where("id = ?", id).Scan(ctx) // refused: lookup-result-shared
		all = append(all, s)
		query := db.NewSelect().Table("dogs").Where("id = ?", id)
		if id > 0 {
			query.Where("age > 2")
		}
		query.Count(ctx) // refused: bun-built-in-steps
	}
	return all
}

func intoField(ctx context.Context, db *bun.DB, owners []bundb.Owner) {
	for i := range owners {
		db.NewSelect().Model(&owners[i].Dogs).Where("owner_id = ?", owners[i].ID).Scan(ctx) // refused: bun-field-may-hold-rows
	}
}

type item struct {
	ID       int64
	BatchKey int
}

func namesakes(ctx context.Context, db *bun.DB, ids []int64) {
	for _, id := range ids {
		var items []item
		db.NewSelect().Model(&items).Where("owner_id = ?", id).Scan(ctx)    // refused: orm-column-has-name-of-added
		db.NewSelect().Table("items").Where("batch_key = ?", id).Count(ctx) // refused: orm-column-has-name-of-added
	}
}
