// Package stdsql calls what sqlc generates for database/sql, with prepared queries.
package stdsql

import (
	"context"
	"database/sql"

	"example.com/fixtures/libraries/sqlc/stdsql/db"
)

func perRow(ctx context.Context, queries *db.Queries, tx *sql.Tx) {
	ids, _ := queries.ListIDs(ctx)
	for _, id := range ids {
		queries.GetName(ctx, id)                // want `loopquery via Queries.GetName`
		db.New(tx).GetName(ctx, id)             // want `loopquery`
		queries.CreateOwner(ctx, id)            // want `loopwrite`
		queries.WithTx(tx).DeleteOwner(ctx, id) // want `loopwrite`
	}
}

func throughQuerier(ctx context.Context, querier db.Querier, ids []int64) {
	for _, id := range ids {
		querier.GetName(ctx, id)     // want `loopquery`
		querier.CreateOwner(ctx, id) // want `loopwrite`
	}
}

func batched(ctx context.Context, queries *db.Queries, txs []*sql.Tx, ids []int64) {
	queries.ListNames(ctx, ids)
	for _, tx := range txs {
		queries.WithTx(tx)
		db.New(tx)
	}
}
