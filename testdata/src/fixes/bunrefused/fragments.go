package bunrefused

import (
	"context"
	"time"

	"github.com/uptrace/bun"

	"example.com/fixtures/fixes/bundb"
)

func fragments(ctx context.Context, db *bun.DB, owners []bundb.Owner, where string) {
	for _, o := range owners {
		var a, b, c, d, e, f, g, h, j, k, l []bundb.Dog
		db.NewSelect().Model(&a).Where(where, o.ID).Scan(ctx)                                                                    // refused: orm-sql-not-constant
		db.NewSelect().Model(&b).Where("owner_id = ?", o.ID).Where("age = ?age").Scan(ctx)                                       // refused: orm-sql-named-placeholder
		db.NewSelect().Model(&c).Where("owner_id = ?", o.ID).Where("name <> 'open").Scan(ctx)                                    // refused: orm-sql-syntax
		db.NewSelect().Model(&d).Where("owner_id = ?", o.ID).Where("name <> 'who?'").Scan(ctx)                                   // refused: orm-sql-placeholders-differ
		db.NewSelect().Model(&e).Where("owner_id = ?", o.ID).OrderExpr("random()").Scan(ctx)                                     // refused: orm-sql-calls-function
		db.NewSelect().Model(&f).Where("owner_id = ?", o.ID).Where("born < now()").Scan(ctx)                                     // refused: orm-sql-calls-function
		db.NewSelect().Model(&g).Where("owner_id = ?", o.ID).OrderExpr("age FOR UPDATE").Scan(ctx)                               // refused: orm-sql-locks
		db.NewSelect().Model(&h).Where("owner_id = ?", o.ID).OrderExpr("age LIMIT 2").Scan(ctx)                                  // refused: orm-sql-limits
		db.NewSelect().Model(&j).Where("owner_id = ?", o.ID).OrderExpr("SUM(age) OVER (ORDER BY id)").Scan(ctx)                  // refused: orm-sql-groups
		db.NewSelect().Model(&k).Where("owner_id = ?", o.ID).Join("JOIN toys ON toys.dog_id = dog.id WHERE price > 1").Scan(ctx) // refused: orm-sql-opens-another-clause
		db.NewSelect().Model(&l).Where("owner_id = ?", o.ID).OrderExpr("2").Scan(ctx)                                            // refused: orm-sql-orders-by-number
	}
}

func arguments(ctx context.Context, db *bun.DB, owners []bundb.Owner, value any, values []any) {
	for _, o := range owners {
		var a, b, c, d []bundb.Dog
		db.NewSelect().Model(&a).Where("owner_id = ?", o.ID).Where("age > ?", value).Scan(ctx)                    // refused: orm-argument-not-plain
		db.NewSelect().Model(&b).Where("owner_id = ?", o.ID).Where("age > ?", bun.Safe("random()")).Scan(ctx)     // refused: orm-argument-is-sql
		db.NewSelect().Model(&c).Where("owner_id = ?", o.ID).Where("age BETWEEN ? AND ?", values...).Scan(ctx)    // refused: orm-spread-arguments
		db.NewSelect().Model(&d).Where("owner_id = ?", o.ID).Join("JOIN toys ON toys.name = ?", o.Name).Scan(ctx) // refused: orm-argument-varies
	}
}

func keys(ctx context.Context, db *bun.DB, owners []bundb.Owner) {
	for _, o := range owners {
		var a, b, c, d, e, f []bundb.Dog
		db.NewSelect().Model(&a).Where("owner_id = ?", o.ID).Where("name = ?", o.Name).Scan(ctx) // refused: orm-second-key
		db.NewSelect().Model(&b).Where(bundb.ByOwner, o.ID).Scan(ctx)                            // refused: orm-key-condition-imported
		db.NewSelect().Model(&c).Where("owner_id = ? OR age = 1", o.ID).Scan(ctx)                // refused: orm-key-not-equated
		db.NewSelect().Model(&d).Where("owner_code = ?", o.Code).Scan(ctx)                       // refused: bykeys-text-key
		db.NewSelect().Model(&e).Where("owner_code = ?", o.ID).Scan(ctx)                         // refused: orm-key-against-text-column
		db.NewSelect().Model(&f).Where("owner_code = ?", bun.Safe(o.Code)).Scan(ctx)             // refused: orm-key-type
	}
}

func timeKey(ctx context.Context, db *bun.DB, days []time.Time) {
	for _, day := range days {
		db.NewSelect().Table("dogs").Where("born = ?", day).Count(ctx) // refused: orm-key-type
	}
}

func noKey(ctx context.Context, db *bun.DB, owners []bundb.Owner) {
	for i := range owners {
		db.NewSelect().Model(&owners[i].Dogs).Scan(ctx) // refused: orm-no-key
	}
}

func aggregateInOrder(ctx context.Context, db *bun.DB, ids []int64) {
	for _, id := range ids {
		var dogs []bundb.Dog
		db.NewSelect().Model(&dogs).Where("owner_id = ?", id).OrderExpr("MAX(age)").Scan(ctx) // refused: orm-sql-aggregates
	}
}
