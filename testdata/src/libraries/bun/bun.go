// Package bun holds calls of bun.
package bun

import (
	"context"

	"github.com/uptrace/bun"
)

type Dog struct{ ID, OwnerID int }

func perRow(ctx context.Context, db *bun.DB, either bun.IDB, ids []int) {
	for _, id := range ids {
		db.NewSelect().Model(&Dog{}).Where("id = ?", id).Scan(ctx)             // want `loopquery: .*IN \(\?\) via bun.SelectQuery.Scan`
		db.NewSelect().Model(&Dog{ID: id}).WherePK().Exists(ctx)               // want `loopquery`
		either.NewSelect().Model(&Dog{}).Where("id = ?", id).ScanAndCount(ctx) // want `loopquery`
		db.NewInsert().Model(&Dog{OwnerID: id}).Exec(ctx)                      // want `loopwrite`
		db.NewDelete().Model(&Dog{}).Where("id = ?", id).Exec(ctx)             // want `loopwrite`
		either.RunInTx(ctx, nil, func(ctx context.Context, tx bun.Tx) error {
			_, err := tx.NewUpdate().Model(&Dog{ID: id}).WherePK().Exec(ctx) // want `loopwrite`
			return err
		})
	}
}

func typeGivesVerb(ctx context.Context, db *bun.DB, ids []int) {
	for _, id := range ids {
		db.NewInsert().Model(&Dog{OwnerID: id}).Returning("id").Scan(ctx)     // want `loopwrite`
		db.NewUpdate().Model(&Dog{ID: id}).WherePK().Returning("*").Scan(ctx) // want `loopwrite`
		db.NewSelect().Model(&Dog{}).Where("id = ?", id).Exec(ctx)            // want `loopquery`
	}
}

func rawVerbs(ctx context.Context, db *bun.DB, either bun.IDB, ids []int) {
	stmt, _ := db.Prepare("DELETE FROM dogs WHERE id = $1 RETURNING id")
	for _, id := range ids {
		db.NewRaw("SELECT * FROM dogs WHERE id = ?", id).Scan(ctx, &Dog{})               // want `loopquery`
		db.NewRaw("SELECT * FROM dogs WHERE id = ?", id).Exec(ctx, &Dog{})               // want `loopquery`
		either.NewRaw("DELETE FROM dogs WHERE id = ? RETURNING *", id).Scan(ctx, &Dog{}) // want `loopwrite`
		db.QueryRowContext(ctx, "SELECT * FROM dogs WHERE id = ?", id)                   // want `loopquery`
		either.ExecContext(ctx, "DELETE FROM dogs WHERE id = ?", id)                     // want `loopwrite`
		stmt.QueryRow(id)                                                                // want `loopwrite`
	}
}

func batched(ctx context.Context, db *bun.DB, ids []int) {
	var dogs []Dog
	query := db.NewSelect().Model(&Dog{}).Relation("Owner")
	for _, id := range ids {
		query = query.WhereOr("id IN (?)", db.NewSelect().Table("dogs").Column("id").Where("owner_id = ?", id))
		dogs = append(dogs, Dog{OwnerID: id})
	}
	rows, _ := query.Rows(ctx)
	for rows.Next() {
		db.ScanRow(ctx, rows, &Dog{})
	}
	db.NewSelect().Model(&Dog{}).Where("id IN (?)", bun.List(ids)).Scan(ctx)
	db.NewInsert().Model(&dogs).Exec(ctx)
	db.NewUpdate().Model(&dogs).Bulk().Exec(ctx)
}

func perTable(ctx context.Context, db *bun.DB, tables []string) {
	for _, table := range tables {
		db.NewSelect().Table(table).Count(ctx)
		db.NewSelect().TableExpr("?", bun.Ident(table)).Count(ctx)
	}
}
