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
		db.NewSelect().Model(&a).Where("owner_id = ?", o.ID).For("UPDATE").Scan(ctx)      // refused: the query locks rows
		db.NewSelect().Model(&b).Where("owner_id = ? OR age = 1", o.ID).Scan(ctx)         // refused: the key is not equated with a column in an AND term of WHERE
		db.NewSelect().Model(&c).Where("owner_id = ?", o.ID).WhereOr("age = 1").Scan(ctx) // refused: the key is not equated with a column in an AND term of WHERE
		db.NewSelect().Model(&d).Where("owner_id = ?", o.ID).Offset(1).Scan(ctx)          // refused: the query limits the rows of each key
		db.NewSelect().Model(&e).Where("owner_id = ?", o.ID).Relation("Toys").Scan(ctx)   // refused: the query uses a method that cannot be batched
		db.NewSelect().Model(&f).Where(where, o.ID).Scan(ctx)                             // refused: the SQL is not understood
		db.NewSelect().Model(&g).Where("id = ?", o.ID).OrderExpr("random()").Scan(ctx)    // refused: the SQL is not understood
		db.NewSelect().Model(&h).Where("owner_code = ?", o.Code).Scan(ctx)                // refused: the database may match the key differently from Go
		db.NewSelect().Model(&i).Where("owner_code = ?", o.ID).Scan(ctx)                  // refused: the key is not a plain integer
		_ = e[0].Toys
	}
	for i := range owners {
		db.NewSelect().Model(&owners[i].Dogs).Where("owner_id = ?", owners[i].ID).Scan(ctx) // refused: the destination may hold earlier values
	}
	for _, day := range days {
		db.NewSelect().Table("dogs").Where("born = ?", day).Count(ctx) // refused: the key is not a plain integer
	}
}

func destinations(ctx context.Context, db *bun.DB, ids []int64) (all []settings) {
	var reused bundb.Owner
	for _, id := range ids {
		db.NewSelect().Model(&reused).Where("id = ?", id).Scan(ctx) // refused: the destination may hold earlier values
		preset := bundb.Owner{ID: id, Name: "unknown"}
		db.NewSelect().Model(&preset).WherePK().Scan(ctx) // refused: the destination may hold earlier values
		var h hooked
		db.NewSelect().Model(&h).Where("id = ?", id).Scan(ctx) // refused: the model has hooks
		var s settings
		db.NewSelect().Model(&s).Where("id = ?", id).Scan(ctx) // refused: the destination cannot be copied safely
		all = append(all, s)
		query := db.NewSelect().Table("dogs").Where("id = ?", id)
		query.Count(ctx) // refused: the query is not built in one expression
	}
	return all
}
