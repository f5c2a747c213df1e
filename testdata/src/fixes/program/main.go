// The program holds single-row reads by integer key.
package main

import (
	"context"
	"database/sql"

	"github.com/jmoiron/sqlx"

	"example.com/fixtures/fixes/harness"
)

type Owner struct {
	ID    int64   `db:"id"`
	Name  string  `db:"name"`
	Nick  *string `db:"nick"`
	Photo []byte  `db:"photo"`
	Code  string  `db:"code"`
	UID   string  `db:"uid"`
}

type Dog struct {
	ID      int64
	Name    string
	OwnerID sql.NullInt64
}

// An env is what a case works on.
type env struct {
	db   *sql.DB
	dbx  *sqlx.DB
	dogs []Dog
}

// A testCase starts from all the dogs.
type testCase struct {
	name     string
	run      func(context.Context, *env) (any, error)
	batches  int
	counts   [2]int
	huge     bool
	dialects string // "" for those that take ? as a placeholder
}

func register(cases ...testCase) bool {
	for _, c := range cases {
		if c.dialects == "" {
			c.dialects = "sqlite mysql"
		}
		harness.Register(harness.Case{
			Name: c.name, Batches: c.batches, Counts: c.counts, Huge: c.huge, Dialects: c.dialects,
			Run: func(ctx context.Context, e *harness.Env) (any, error) {
				dogs, err := allDogs(ctx, e.DB)
				if err != nil {
					return nil, err
				}
				return c.run(ctx, &env{e.DB, sqlx.NewDb(e.DB, e.Driver), dogs})
			},
		})
	}
	return true
}

func main() { harness.Main() }

func allDogs(ctx context.Context, db *sql.DB) ([]Dog, error) {
	rows, err := db.QueryContext(ctx, "SELECT id, name, owner_id FROM dogs ORDER BY id")
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var dogs []Dog
	for rows.Next() {
		var d Dog
		if err := rows.Scan(&d.ID, &d.Name, &d.OwnerID); err != nil {
			return nil, err
		}
		dogs = append(dogs, d)
	}
	return dogs, rows.Err()
}

// ownerIDsOf leaves out the dogs with no owner.
func ownerIDsOf(dogs []Dog) []int64 {
	var ids []int64
	for _, d := range dogs {
		if d.OwnerID.Valid {
			ids = append(ids, d.OwnerID.Int64)
		}
	}
	return ids
}
