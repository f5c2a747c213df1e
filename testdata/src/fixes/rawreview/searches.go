package main

import (
	"context"
	"database/sql"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/jmoiron/sqlx"

	"example.com/fixtures/fixes/harness"
)

// These loops get a review fix, as the batch reads or holds more than they did.
var _ = harness.Register(
	harness.Case{Name: "search", Run: search, Counts: [2]int{5, 2}, Batches: 1, Dialects: "sqlite mysql"},
	harness.Case{Name: "search by a callback in a condition", Run: anyTooOld, Counts: [2]int{8, 2}, Batches: 1, Dialects: "sqlite mysql"},
	harness.Case{Name: "export", Run: export, Counts: [2]int{5, 2}, Batches: 1},
)

func column(e *harness.Env, query string) (ids []int64) {
	if err := sqlx.NewDb(e.DB, e.Driver).Select(&ids, query); err != nil {
		panic(err)
	}
	return ids
}

// The loop ends before it comes to the owner whose row cannot be read.
func search(ctx context.Context, e *harness.Env) (any, error) {
	for i, id := range column(e, "SELECT COALESCE(owner_id, 0) FROM dogs ORDER BY id") {
		var name string
		err := e.DB.QueryRowContext(ctx, "SELECT name FROM owners WHERE id = ?", id).Scan(&name) // assumes: the loop seldom stops early
		if err == sql.ErrNoRows || name == "Joe" {
			return i, nil
		}
		if err != nil {
			return 0, err
		}
	}
	return 0, nil
}

func anyTooOld(ctx context.Context, e *harness.Env) (any, error) {
	ids := column(e, "SELECT id FROM dogs ORDER BY id")
	if slices.ContainsFunc(ids, func(id int64) bool {
		var age int
		err := e.DB.QueryRowContext(ctx, "SELECT age FROM dogs WHERE id = ?", id).Scan(&age)
		return err == nil && age > 1000
	}) {
		return "some", nil
	}
	return "none", nil
}

func export(_ context.Context, e *harness.Env) (any, error) {
	db := sqlx.NewDb(e.DB, e.Driver)
	var text strings.Builder
	var out io.Writer = &text
	for _, id := range column(e, "SELECT id FROM owners ORDER BY id") {
		var names []string
		err := db.Select(&names, db.Rebind("SELECT name FROM dogs WHERE owner_id = ? ORDER BY id"), id) // assumes: fit in memory
		if err != nil {
			return nil, err
		}
		fmt.Fprintln(out, id, names)
	}
	return text.String(), nil
}
