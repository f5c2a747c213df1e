// Package scany holds pgxscan and sqlscan.
package scany

import (
	"context"
	"database/sql"

	"github.com/georgysavva/scany/v2/pgxscan"
	"github.com/georgysavva/scany/v2/sqlscan"
	"github.com/jackc/pgx/v5/pgxpool"
)

const byID = "SELECT id, name FROM owners WHERE id = $1"

type owner struct {
	ID   int
	Name string
}

func perRow(ctx context.Context, pool *pgxpool.Pool, db *sql.DB, api *pgxscan.API) {
	var ids []int
	pgxscan.Select(ctx, pool, &ids, "SELECT id FROM owners")
	for _, id := range ids {
		var o owner
		pgxscan.Get(ctx, pool, &o, byID, id)                                       // want `loopquery: .*each row of ids via pgxscan.Get`
		sqlscan.Get(ctx, db, &o, byID, id)                                         // want `loopquery: .*sqlscan.Get`
		api.Get(ctx, pool, &o, byID, id)                                           // want `loopquery`
		sqlscan.Get(ctx, db, &o, "DELETE FROM pets WHERE id = $1 RETURNING *", id) // want `loopwrite`
	}
}

func batched(ctx context.Context, pool *pgxpool.Pool, ids []int) (owners []owner) {
	rows, _ := pool.Query(ctx, "SELECT id, name FROM owners WHERE id = ANY($1)", ids)
	scanner := pgxscan.NewRowScanner(rows)
	for rows.Next() {
		var o owner
		scanner.Scan(&o)
		pgxscan.ScanRow(&o, rows)
		owners = append(owners, o)
	}
	return owners
}
