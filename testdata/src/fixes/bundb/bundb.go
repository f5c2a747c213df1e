// Package bundb runs bun on the harness's database.
package bundb

import (
	"context"
	"database/sql"

	"github.com/google/uuid"
	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/mysqldialect"
	"github.com/uptrace/bun/dialect/pgdialect"
	"github.com/uptrace/bun/dialect/sqlitedialect"

	"example.com/fixtures/fixes/harness"
)

type Owner struct {
	bun.BaseModel `bun:"table:owners,alias:o"`

	ID    int64 `bun:",pk,autoincrement"`
	Name  string
	Nick  *string
	Photo []byte
	Code  string    `bun:",unique"`
	UID   uuid.UUID `bun:"uid,unique"`
	Dogs  []Dog     `bun:"rel:has-many,join:id=owner_id"`
}

type Dog struct {
	ID        int64 `bun:",pk"`
	Name      string
	Age       int
	OwnerID   *int64
	OwnerCode string
	OwnerUID  uuid.UUID     `bun:"owner_uid"`
	Car       sql.NullInt64 `bun:"car_passengers"`
	Owner     *Owner        `bun:"rel:belongs-to"`
	Toys      []*Toy        `bun:"rel:has-many"`
}

type Toy struct {
	ID    int64 `bun:",pk"`
	DogID int64
	Name  string
	Price *int
}

type Car struct {
	ID   int64 `bun:",pk"`
	Name string
}

var opened = map[*sql.DB]*bun.DB{}

// open asks MySQL for its version only once.
func open(e *harness.Env) *bun.DB {
	if opened[e.DB] == nil {
		switch e.Dialect {
		case "postgres":
			opened[e.DB] = bun.NewDB(e.DB, pgdialect.New())
		case "mysql":
			opened[e.DB] = bun.NewDB(e.DB, mysqldialect.New())
		default:
			opened[e.DB] = bun.NewDB(e.DB, sqlitedialect.New())
		}
	}
	return opened[e.DB]
}

// Case makes a case of a function that sends batches statements for each chunk once it is fixed.
func Case[T any](name string, run func(context.Context, *bun.DB) (T, error), before, after, batches int) harness.Case {
	return harness.Case{Name: name, Counts: [2]int{before, after}, Batches: batches, Run: func(ctx context.Context, e *harness.Env) (any, error) {
		return run(ctx, open(e))
	}}
}

// All reads a table in the order of its ids.
func All[T any](ctx context.Context, db *bun.DB, where string) (rows []T) {
	if err := db.NewSelect().Model(&rows).Where(where).Order("id").Scan(ctx); err != nil {
		panic(err)
	}
	return rows
}

// View shows the tables under other names, in two statements.
func View(ctx context.Context, db *bun.DB, name, query string, args ...any) {
	for _, statement := range []string{"DROP VIEW IF EXISTS " + name, "CREATE VIEW " + name + " AS " + query} {
		if _, err := db.ExecContext(ctx, statement, args...); err != nil {
			panic(err)
		}
	}
}

// ByOwner is a condition that other packages import.
const ByOwner = "owner_id = ?"
