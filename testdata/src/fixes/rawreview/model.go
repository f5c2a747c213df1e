package main

import (
	"context"
	"database/sql"

	"example.com/fixtures/fixes/harness"
	"github.com/google/uuid"
	"github.com/jmoiron/sqlx"
)

// The databases that take $1 for a placeholder.
const numbered = "sqlite postgres"

type Owner struct {
	ID   int64
	Code string
	UID  uuid.UUID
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

// A run is a case that needs no context.
func run[T any](f func(*harness.Env) (T, error)) func(context.Context, *harness.Env) (any, error) {
	return func(_ context.Context, e *harness.Env) (any, error) { return f(e) }
}
