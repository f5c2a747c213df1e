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
	queued := 0 // queries that a batch has sent, and that will be logged when their results are read
	config.Logger = pgx.LoggerFunc(func(_ context.Context, _ pgx.LogLevel, message string, data map[string]any) {
		switch {
		case message == "SendBatch":
			queued, _ = data["batchLen"].(int)
			e.Count()
		case message == "Query" && queued > 0:
			queued--
		case message == "Query":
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
		err := conn.QueryRow(ctx, "SELECT name FROM owners WHERE id = $1", d.OwnerID.Int64).Scan(&name)
		if err != nil && err != pgx.ErrNoRows {
			return names, err
		}
		names = append(names, name)
		rows, err := conn.Query(ctx, "SELECT name FROM toys WHERE dog_id = $1 ORDER BY id", d.ID)
		if err != nil {
			return names, err
		}
		for rows.Next() {
			if err := rows.Scan(&name); err != nil {
				return names, err
			}
			names = append(names, name)
		}
	}
	return names, nil
}
