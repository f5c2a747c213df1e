package main

import (
	"context"
	"database/sql"
	"errors"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(harness.Case{Name: "pgx Collect", Run: withPool(pgxCollect), Counts: [2]int{22, 4}, Batches: 3, Dialects: "postgres"})

type nicknamed struct {
	Name string
	Nick sql.NullString
}

func pgxCollect(ctx context.Context, pool *pgxpool.Pool, dogs []Dog) (any, error) {
	var all []any
	for _, d := range dogs {
		rows, err := pool.Query(ctx, "SELECT name FROM toys WHERE dog_id = $1 ORDER BY id DESC", d.ID)
		if err != nil {
			return all, err
		}
		defer rows.Close()
		toys, err := pgx.CollectRows(rows, pgx.RowTo[string])
		if err != nil {
			return all, err
		}
		all = append(all, toys)
	}
	for _, d := range dogs {
		rows, _ := pool.Query(ctx, "SELECT name, nick FROM owners WHERE id = $1", d.OwnerID)
		owners, err := pgx.CollectRows(rows, pgx.RowToAddrOfStructByName[nicknamed])
		if err != nil {
			return all, err
		}
		for _, o := range owners {
			o.Name += "!"
		}
		all = append(all, owners)
	}
	for _, d := range dogs {
		rows, _ := pool.Query(ctx, "SELECT name, nick FROM owners WHERE id = $1", d.OwnerID.Int64)
		owner, err := pgx.CollectExactlyOneRow(rows, pgx.RowToStructByPos[nicknamed])
		if err != nil && !errors.Is(err, pgx.ErrNoRows) {
			return all, err
		}
		all = append(all, owner)
	}
	return all, nil
}
