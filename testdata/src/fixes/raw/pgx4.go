package main

import (
	"context"

	"github.com/jackc/pgx/v4"

	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(harness.Case{Name: "pgx v4", Run: pgx4, Counts: [2]int{15, 3}, Batches: 2, Dialects: "postgres"})

func pgx4(ctx context.Context, e *harness.Env) (any, error) {
	config, err := pgx.ParseConfig(e.DSN)
	if err != nil {
		return nil, err
	}
	config.Logger = pgx.LoggerFunc(func(_ context.Context, _ pgx.LogLevel, message string, _ map[string]any) {
		if message == "Query" {
			e.Count()
		}
	})
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return nil, err
	}
	defer conn.Close(ctx)
	dogs := allDogs(e)
	var names []string
	for _, d := range dogs {
		name := "nobody"
		err := conn.QueryRow(ctx, "SELECT name FROM owners WHERE id = $1", d.OwnerID).Scan(&name)
		if err != nil && err != pgx.ErrNoRows {
			return names, err
		}
		names = append(names, name)
		rows, err := conn.Query(ctx, "SELECT name FROM toys WHERE dog_id = $1 ORDER BY id", d.ID)
		if err != nil {
			return names, err
		}
		for rows.Next() {
			var name string
			if err := rows.Scan(&name); err != nil {
				return names, err
			}
			names = append(names, name)
		}
	}
	return names, nil
}
