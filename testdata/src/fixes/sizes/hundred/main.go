// The program reads 100 keys, to be fixed with a batch size of 25.
package main

import (
	"context"

	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/fixes/sizes/numbers"
)

func main() {
	harness.Register(harness.Case{Name: "100 keys", Run: countDogs, Counts: [2]int{101, 5}, Dialects: "sqlite postgres"})
	harness.Register(harness.Case{Name: "100 keys", Run: countDogsOnMySQL, Counts: [2]int{101, 5}, Dialects: "mysql"})
	harness.Main()
}

func countDogs(ctx context.Context, e *harness.Env) (any, error) {
	ids := numbers.UpTo(e, 100)
	counts := make([]int, len(ids))
	for i, id := range ids {
		if err := e.DB.QueryRowContext(ctx, "SELECT COUNT(*) FROM dogs WHERE owner_id = $1", id).Scan(&counts[i]); err != nil {
			return nil, err
		}
	}
	return counts, nil
}

func countDogsOnMySQL(ctx context.Context, e *harness.Env) (any, error) {
	ids := numbers.UpTo(e, 100)
	counts := make([]int, len(ids))
	for i, id := range ids {
		if err := e.DB.QueryRowContext(ctx, "SELECT COUNT(*) FROM dogs WHERE owner_id = ?", id).Scan(&counts[i]); err != nil {
			return nil, err
		}
	}
	return counts, nil
}
