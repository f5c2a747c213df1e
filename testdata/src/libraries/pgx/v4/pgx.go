// Package pgx4 holds pgx v4 and its pool.
package pgx4

import (
	"context"

	"github.com/jackc/pgconn"
	"github.com/jackc/pgx/v4"
	"github.com/jackc/pgx/v4/pgxpool"
)

const (
	allIDs = "SELECT id FROM owners"
	byID   = "SELECT name FROM owners WHERE id = $1"
	remove = "DELETE FROM owners WHERE id = $1"
)

type querier interface {
	QueryRow(ctx context.Context, sql string, args ...any) pgx.Row
	Exec(context.Context, string, ...interface{}) (pgconn.CommandTag, error)
}

func perRow(ctx context.Context, conn *pgx.Conn, pool *pgxpool.Pool, held *pgxpool.Conn, tx pgx.Tx, q querier, ids []int) {
	for _, id := range ids {
		conn.QueryRow(ctx, byID, id)                   // want `loopquery: .*ANY via pgx.Conn.QueryRow`
		pool.Query(ctx, byID, id)                      // want `loopquery via pgxpool.Pool.Query`
		held.QueryRow(ctx, byID, id)                   // want `loopquery`
		q.QueryRow(ctx, byID, id)                      // want `loopquery`
		tx.Exec(ctx, remove, id)                       // want `loopwrite: .*pgx.Batch`
		q.Exec(ctx, remove, id)                        // want `loopwrite`
		pool.QueryRow(ctx, remove+" RETURNING id", id) // want `loopwrite`
	}
}

func batched(ctx context.Context, pool *pgxpool.Pool, ids []int) {
	pool.Query(ctx, "SELECT name FROM owners WHERE id = ANY($1)", ids)
	batch := &pgx.Batch{}
	for _, id := range ids {
		batch.Queue(byID, id)
		batch.Queue(remove, id)
	}
	results := pool.SendBatch(ctx, batch)
	defer results.Close()
	for range ids {
		var name string
		results.QueryRow().Scan(&name)
		results.Exec()
	}
}

func batchOfOne(ctx context.Context, pool *pgxpool.Pool, ids []int) {
	for _, id := range ids {
		batch := &pgx.Batch{}
		batch.Queue(remove, id)
		pool.SendBatch(ctx, batch).Close() // want `loopwrite`
	}
}

func copied(ctx context.Context, pool *pgxpool.Pool, ids []int) {
	pool.CopyFrom(ctx, pgx.Identifier{"owners"}, []string{"id"}, pgx.CopyFromSlice(len(ids), func(i int) ([]any, error) {
		return []any{ids[i]}, nil
	}))
}

func cursor(ctx context.Context, tx pgx.Tx) {
	rows, _ := tx.Query(ctx, allIDs)
	for rows.Next() {
		var id int
		rows.Scan(&id)
		tx.QueryRow(ctx, byID, id) // want `loopquery: .*open`
	}
}

func transactions(ctx context.Context, pool *pgxpool.Pool, ids []int) {
	pool.AcquireFunc(ctx, func(conn *pgxpool.Conn) error {
		return conn.QueryRow(ctx, byID, ids[0]).Scan()
	})
	for _, id := range ids {
		pool.BeginFunc(ctx, func(tx pgx.Tx) error { _, err := tx.Exec(ctx, remove, id); return err }) // want `loopwrite`
	}
}

func rowCallbacks(ctx context.Context, pool *pgxpool.Pool) {
	var id int
	pool.QueryFunc(ctx, allIDs, nil, []any{&id}, func(pgx.QueryFuncRow) error { return nil })
	pool.QueryFunc(ctx, allIDs, nil, []any{&id}, func(pgx.QueryFuncRow) error { return pool.QueryRow(ctx, byID, id).Scan() }) // want `loopquery`
}
