// Command raw holds the loops that are written with database/sql, sqlx and pgx.
package main

import (
	"context"
	"database/sql"

	"github.com/google/uuid"
	"github.com/jmoiron/sqlx"

	"example.com/fixtures/fixes/harness"
)

func main() { harness.Main() }

// The databases that take each kind of placeholder.
const (
	marks    = "sqlite mysql"
	numbered = "sqlite postgres"
)

type Owner struct {
	ID    int64
	Name  string
	Nick  *string
	Photo []byte
	Code  string
	UID   uuid.UUID
	Dogs  []Dog
}

type Dog struct {
	ID        int64
	Name      string
	Age       int
	OwnerID   sql.NullInt64  `db:"owner_id"`
	OwnerCode sql.NullString `db:"owner_code"`
	OwnerUID  uuid.NullUUID  `db:"owner_uid"`
	CarID     *int64         `db:"car_passengers"`
}

func dbx(e *harness.Env) *sqlx.DB { return sqlx.NewDb(e.DB, e.Driver) }

func list[T any](e *harness.Env, query string) []T {
	var all []T
	if err := dbx(e).Select(&all, query); err != nil {
		panic(err)
	}
	return all
}

func allOwners(e *harness.Env) []Owner {
	return list[Owner](e, "SELECT id, code, uid FROM owners ORDER BY id")
}

func allDogs(e *harness.Env) []Dog { return list[Dog](e, "SELECT * FROM dogs ORDER BY id") }

func carIDs(e *harness.Env) []int64 { return list[int64](e, "SELECT id FROM cars ORDER BY id") }

// scribble shows whether owners share memory.
func scribble(owners []*Owner) []*Owner {
	for _, o := range owners {
		o.ID += 1000
		if o.Nick != nil {
			*o.Nick += "!"
		}
		if len(o.Photo) > 0 {
			o.Photo[0]++
		}
	}
	return owners
}

// A run is a case that needs no context.
func run[T any](f func(*harness.Env) (T, error)) func(context.Context, *harness.Env) (any, error) {
	return func(_ context.Context, e *harness.Env) (any, error) { return f(e) }
}
