// Command writespq writes in a module that has lib/pq, so that the keys are sent as one array.
package main

import (
	"context"

	"github.com/google/uuid"
	"github.com/jmoiron/sqlx"
	_ "github.com/lib/pq"

	"example.com/fixtures/fixes/harness"
)

func main() { harness.Main() }

var _ = harness.Register(harness.Case{Name: "UUIDs", Run: ageDogs, Counts: [2]int{5, 2}, Batches: 1, Writes: true, Dialects: "postgres"})

func ageDogs(ctx context.Context, e *harness.Env) (any, error) {
	var uids []uuid.UUID
	if err := sqlx.NewDb(e.DB, e.Driver).SelectContext(ctx, &uids, "SELECT uid FROM owners ORDER BY id"); err != nil {
		return nil, err
	}
	for _, uid := range uids {
		if _, err := e.DB.ExecContext(ctx, "UPDATE dogs SET age = $2 WHERE owner_uid = $1", uid, 9); err != nil {
			return nil, err
		}
	}
	return nil, nil
}
