package bunrefused

import (
	"context"
	"database/sql"
	"errors"

	"github.com/uptrace/bun"

	"example.com/fixtures/fixes/bundb"
)

func readsMore(ctx context.Context, db *bun.DB, owners []bundb.Owner) {
	for _, o := range owners {
		var a, c, d bundb.Dog
		var b []bundb.Dog
		var e int
		db.NewSelect().Model(&a).Where("owner_id = ?", o.ID).Limit(1).Scan(ctx)                                    // refused: bun-one-row-reads-all
		db.NewSelect().Model(&b).Where("owner_id = ?", o.ID).Order("age").Limit(2).Scan(ctx)                       // refused: bun-limit-reads-all
		db.NewSelect().Model(&c).Where("owner_id = ?", o.ID).Scan(ctx)                                             // refused: bun-one-row-reads-all
		db.NewSelect().Model(&d).Join("JOIN toys ON toys.dog_id = dog.id").Where("dog.id = ?", o.ID).Scan(ctx)     // refused: bun-one-row-reads-all
		db.NewSelect().Table("dogs").Where("owner_id = ?", o.ID).Exists(ctx)                                       // refused: bun-exists-reads-all
		db.NewSelect().Table("dogs").ColumnExpr("COALESCE(MAX(age), 0)").Where("owner_id = ?", o.ID).Scan(ctx, &e) // refused: bun-extreme-reads-all
	}
}

func skipsMiss(ctx context.Context, db *bun.DB, codes []string) error {
	for _, code := range codes {
		var o bundb.Owner
		err := db.NewSelect().Model(&o).Where("code = ?", code).Scan(ctx) // refused: bykeys-text-key
		if errors.Is(err, sql.ErrNoRows) {
			continue
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func excusesMiss(ctx context.Context, db *bun.DB, codes []string) error {
	for _, code := range codes {
		var o bundb.Owner
		if err := db.NewSelect().Model(&o).Where("code = ?", code).Scan(ctx); err != nil && err != sql.ErrNoRows { // refused: bykeys-text-key
			return err
		}
	}
	return nil
}

var errNoOwner = errors.New("no such owner")

func skipsOwnError(ctx context.Context, db *bun.DB, codes []string) error {
	for _, code := range codes {
		if err := check(ctx, db, code); err != nil && !errors.Is(err, errNoOwner) { // refused: bykeys-text-key
			return err
		}
	}
	return nil
}

func check(ctx context.Context, db *bun.DB, code string) error {
	var o bundb.Owner
	err := db.NewSelect().Model(&o).Where("code = ?", code).Scan(ctx)
	if errors.Is(err, sql.ErrNoRows) {
		return errNoOwner
	}
	return err
}
