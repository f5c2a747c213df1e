package bunrefused

import (
	"context"

	"github.com/uptrace/bun"

	"example.com/fixtures/fixes/bundb"
)

func relations(ctx context.Context, db *bun.DB, ids []int64) (all [][]bundb.Dog) {
	for _, id := range ids {
		var a, b, c []bundb.Dog
		db.NewSelect().Model(&a).Relation("Owner.Dogs").Where("owner_id = ?", id).Scan(ctx) // refused: bun-relation-not-plain
		db.NewSelect().Model(&b).Relation("Owner").Where("owner.id = ?", id).Scan(ctx)      // refused: bun-relation-hides-key
		db.NewSelect().Model(&c).Relation("Toys").Where("owner_id = ?", id).Scan(ctx)       // refused: bun-relation-across-keys
		all = append(all, a, b, c)
	}
	return all
}
