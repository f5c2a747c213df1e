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
	harness.Case{Name: "pgx store", Run: withPool(pgxStored), Counts: [2]int{22, 4}, Batches: 3, Dialects: "postgres"},
	harness.Case{Name: "pgx carries on after an unreadable row", Run: withPool(pgxCarriesOn), Counts: [2]int{5, 2}, Batches: 1, Dialects: "postgres"},
	harness.Case{Name: "pgx simple protocol", Run: pgxSimple, Counts: [2]int{15, 3}, Batches: 2, Dialects: "postgres"},
)

// A tracer counts round trips.
type tracer struct{ e *harness.Env }

func (t tracer) TraceQueryStart(ctx context.Context, _ *pgx.Conn, _ pgx.TraceQueryStartData) context.Context {
	t.e.Count()
	return ctx
}

func (tracer) TraceQueryEnd(context.Context, *pgx.Conn, pgx.TraceQueryEndData) {}

func withPool(f func(context.Context, *pgxpool.Pool, []Dog) (any, error)) func(context.Context, *harness.Env) (any, error) {
	return func(ctx context.Context, e *harness.Env) (any, error) {
		config, err := pgxpool.ParseConfig(e.DSN)
		if err != nil {
			return nil, err
		}
		config.MaxConns, config.ConnConfig.Tracer = 1, tracer{e}
		if ctx.Value(simpleProtocol{}) != nil {
			config.ConnConfig.DefaultQueryExecMode = pgx.QueryExecModeSimpleProtocol
		}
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
		err := pool.QueryRow(ctx, "SELECT name, nick FROM owners WHERE id = $1", d.OwnerID).Scan(&o.Name, &o.Nick)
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
		rows, err := pool.Query(ctx, "SELECT name FROM dogs WHERE age > $2 AND owner_id = $1 ORDER BY id DESC", d.OwnerID.Int64, 2)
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

// Under the simple protocol pgx does not know the type of an array.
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
		var siblings int
		if err := conn.QueryRow(ctx, "SELECT COUNT(*) FROM dogs WHERE owner_uid = $1", d.OwnerUID).Scan(&siblings); err != nil {
			return names, err
		}
		var name string
		if err := conn.QueryRow(ctx, "SELECT name FROM dogs WHERE id = $1; -- by its key\n", d.ID).Scan(&name); err != nil {
			return names, err
		}
		names = append(names, fmt.Sprint(name, siblings))
	}
	return names, nil
}

// The error of the one row that cannot be read stays with its key.
func pgxCarriesOn(ctx context.Context, pool *pgxpool.Pool, dogs []Dog) (any, error) {
	ids := map[int64]bool{}
	for _, d := range dogs {
		ids[d.OwnerID.Int64] = true
	}
	names := map[int64]string{}
	for id := range ids {
		var name string
		if err := pool.QueryRow(ctx, "SELECT name FROM owners WHERE id = $1", id).Scan(&name); err != nil {
			name = fmt.Sprint("missing: ", errors.Is(err, pgx.ErrNoRows))
		}
		names[id] = name
	}
	return names, nil
}

type pgxStore struct{ pool *pgxpool.Pool }

func scanKeeper(row pgx.Row) (Owner, error) {
	var o Owner
	err := row.Scan(&o.ID, &o.Nick)
	return o, err
}

func (s pgxStore) Find(ctx context.Context, id int64) (Owner, error) {
	return scanKeeper(s.pool.QueryRow(ctx, "SELECT id, nick FROM owners WHERE id = $1", id))
}

type toy struct {
	ID    int64
	DogID int64
	Name  string
}

func (s pgxStore) Toys(ctx context.Context, dogID int64) ([]toy, error) {
	rows, err := s.pool.Query(ctx, "SELECT id, dog_id, name FROM toys WHERE dog_id = $1 ORDER BY id", dogID)
	if err != nil {
		return nil, fmt.Errorf("toys: %w", err)
	}
	return pgx.CollectRows(rows, pgx.RowToStructByName[toy])
}

func (s pgxStore) CountDogs(ctx context.Context, ownerID int64) (int, error) {
	rows, _ := s.pool.Query(ctx, "SELECT COUNT(*) FROM dogs WHERE owner_id = $1", ownerID)
	count, err := pgx.CollectOneRow(rows, pgx.RowTo[int])
	return count, err
}

func pgxStored(ctx context.Context, pool *pgxpool.Pool, dogs []Dog) (any, error) {
	s := pgxStore{pool}
	var all []any
	for _, d := range dogs {
		owner, err := s.Find(ctx, d.OwnerID.Int64)
		if err != nil && !errors.Is(err, pgx.ErrNoRows) {
			return nil, err
		}
		toys, err := s.Toys(ctx, d.ID)
		if err != nil {
			return nil, err
		}
		count, err := s.CountDogs(ctx, d.OwnerID.Int64)
		if err != nil {
			return nil, err
		}
		all = append(all, owner, toys, count)
	}
	return all, nil
}
