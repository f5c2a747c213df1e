package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	harness.Case{Name: "pgx to-one", Run: withPool(pgxOwners), Counts: [2]int{8, 2}, Batches: 1, Dialects: "postgres"},
	harness.Case{Name: "pgx rows", Run: withPool(pgxRows), Counts: [2]int{8, 2}, Batches: 1, Dialects: "postgres"},
	harness.Case{Name: "pgx simple protocol", Run: pgxSimple, Counts: [2]int{8, 2}, Batches: 1, Dialects: "postgres"},
)

// A tracer counts round trips.
type tracer struct{ e *harness.Env }

func (t tracer) TraceQueryStart(ctx context.Context, _ *pgx.Conn, _ pgx.TraceQueryStartData) context.Context {
	t.e.Count()
	return ctx
}

func (t tracer) TraceBatchStart(ctx context.Context, _ *pgx.Conn, _ pgx.TraceBatchStartData) context.Context {
	t.e.Count()
	return ctx
}

func (tracer) TraceQueryEnd(context.Context, *pgx.Conn, pgx.TraceQueryEndData)     {}
func (tracer) TraceBatchQuery(context.Context, *pgx.Conn, pgx.TraceBatchQueryData) {}
func (tracer) TraceBatchEnd(context.Context, *pgx.Conn, pgx.TraceBatchEndData)     {}

func withPool(f func(context.Context, *pgxpool.Pool, []Dog) (any, error)) func(context.Context, *harness.Env) (any, error) {
	return func(ctx context.Context, e *harness.Env) (any, error) {
		config, err := pgxpool.ParseConfig(e.DSN)
		if err != nil {
			return nil, err
		}
		config.MaxConns, config.ConnConfig.Tracer = 1, tracer{e}
		pool, err := pgxpool.NewWithConfig(ctx, config)
		if err != nil {
			return nil, err
		}
		defer pool.Close()
		return f(ctx, pool, allDogs(e))
	}
}

func pgxOwners(ctx context.Context, pool *pgxpool.Pool, dogs []Dog) (any, error) {
	var owners []*Owner
	for _, d := range dogs {
		var o Owner
		err := pool.QueryRow(ctx, "SELECT name, nick FROM owners WHERE uid = $1", d.OwnerUID.UUID).Scan(&o.Name, &o.Nick)
		if errors.Is(err, pgx.ErrNoRows) {
			continue
		}
		if err != nil {
			return owners, err
		}
		owners = append(owners, &o)
	}
	return scribble(owners), nil
}

func pgxRows(ctx context.Context, pool *pgxpool.Pool, dogs []Dog) (any, error) {
	var names []string
	for _, d := range dogs {
		rows, err := pool.Query(ctx, "SELECT name FROM owners WHERE id BETWEEN $2 AND $1 ORDER BY id DESC LIMIT 2", d.OwnerID.Int64, 1)
		if err != nil {
			return names, err
		}
		for rows.Next() {
			var name string
			if err := rows.Scan(&name); err != nil {
				return names, fmt.Errorf("dog %d: %w", d.ID, err)
			}
			names = append(names, name)
		}
		rows.Close()
		if err := rows.Err(); err != nil {
			return names, err
		}
	}
	return names, nil
}

// The simple protocol sends a batch as one text, in which an empty statement has no result.
func pgxSimple(ctx context.Context, e *harness.Env) (any, error) {
	config, err := pgx.ParseConfig(e.DSN)
	if err != nil {
		return nil, err
	}
	config.DefaultQueryExecMode, config.Tracer = pgx.QueryExecModeSimpleProtocol, tracer{e}
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return nil, err
	}
	defer conn.Close(ctx)
	var names []string
	for _, d := range allDogs(e) {
		var name string
		if err := conn.QueryRow(ctx, "SELECT name FROM dogs WHERE id = $1; -- by its key\n", d.ID).Scan(&name); err != nil {
			return names, err
		}
		names = append(names, name)
	}
	return names, nil
}
