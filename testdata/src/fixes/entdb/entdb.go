// Package entdb runs the generated ent client on the harness's database.
package entdb

import (
	"context"

	entsql "entgo.io/ent/dialect/sql"

	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/libraries/ent/ent"
)

// Case makes a case of a function that sends batches statements for each chunk once it is fixed.
func Case[T any](name string, run func(context.Context, *ent.Client) (T, error), before, after, batches int) harness.Case {
	return harness.Case{Name: name, Counts: [2]int{before, after}, Batches: batches, Run: func(ctx context.Context, e *harness.Env) (any, error) {
		dialect := e.Dialect
		if dialect == "sqlite" {
			dialect = "sqlite3"
		}
		return run(ctx, ent.NewClient(ent.Driver(entsql.OpenDB(dialect, e.DB))))
	}}
}
