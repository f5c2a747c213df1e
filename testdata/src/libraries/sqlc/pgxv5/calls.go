// Package pgxv5 calls what sqlc generates for pgx, with the handle as an argument.
package pgxv5

import (
	"context"

	"github.com/jackc/pgx/v5/pgxpool"

	"example.com/fixtures/libraries/sqlc/pgxv5/db"
)

func perRow(ctx context.Context, queries *db.Queries, pool *pgxpool.Pool) {
	ids, _ := queries.ListIDs(ctx, pool)
	for _, id := range ids {
		queries.GetName(ctx, pool, id)     // want `loopquery: .*pgx.Batch via Queries.GetName`
		queries.CreateOwner(ctx, pool, id) // want `loopwrite`
		queries.DeleteOwner(ctx, pool, id) // want `loopwrite`
	}
}

func batched(ctx context.Context, queries *db.Queries, pool *pgxpool.Pool, ids []int64) {
	owners := make([]db.CopyOwnersParams, len(ids))
	queries.GetNames(ctx, pool, ids).QueryRow(func(i int, name string, _ error) {
		owners[i] = db.CopyOwnersParams{ID: ids[i], Name: name}
	})
	queries.DeleteOwners(ctx, pool, ids).Exec(nil)
	queries.CopyOwners(ctx, pool, owners)
}

func queryForEachResult(ctx context.Context, queries *db.Queries, pool *pgxpool.Pool, ids []int64) {
	queries.GetNames(ctx, pool, ids).QueryRow(func(i int, _ string, _ error) { queries.DeleteOwner(ctx, pool, ids[i]) }) // want `loopwrite`
}
