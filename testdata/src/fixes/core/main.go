// Command core holds loops whose fixes depend on the plan: helpers, cursors, nesting and conditions.
// Its statements use ?, so PostgreSQL runs only the cases in numbered.go and scenarios.go.
package main

import (
	"context"
	"database/sql"

	"example.com/fixtures/fixes/harness"
)

func main() { harness.Main() }

type Dog struct {
	ID      int64
	Name    string
	Age     int
	OwnerID sql.NullInt64
}

func (d *Dog) Owner() int64 { return d.OwnerID.Int64 }

func (d Dog) IsStray() bool { return !d.OwnerID.Valid }

type Owner struct {
	ID   int64
	Name string
	Nick *string
}

const (
	allDogs   = "SELECT id, name, age, owner_id FROM dogs ORDER BY id"
	ownerName = "SELECT name FROM owners WHERE id = ?"
)

func listDogs(ctx context.Context, db *sql.DB) []Dog {
	rows, err := db.QueryContext(ctx, allDogs)
	if err != nil {
		panic(err)
	}
	defer rows.Close()
	var dogs []Dog
	for rows.Next() {
		var d Dog
		if err := rows.Scan(&d.ID, &d.Name, &d.Age, &d.OwnerID); err != nil {
			panic(err)
		}
		dogs = append(dogs, d)
	}
	return dogs
}

func register[T any](name string, before, after int, run func(context.Context, *sql.DB) (T, error)) bool {
	return registerOn("sqlite mysql", name, before, after, run)
}

func registerOn[T any](dialects, name string, before, after int, run func(context.Context, *sql.DB) (T, error)) bool {
	harness.Register(harness.Case{Name: name, Counts: [2]int{before, after}, Batches: after - 1, Dialects: dialects,
		Run: func(ctx context.Context, e *harness.Env) (any, error) {
			e.DB.SetMaxOpenConns(3) // for queries under an open cursor
			result, err := run(ctx, e.DB)
			return result, withoutColumn(err)
		}})
	return true
}
