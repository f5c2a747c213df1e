// Package xormdb runs xorm on the harness's database.
package xormdb

import (
	"context"
	"database/sql"

	"xorm.io/xorm"
	"xorm.io/xorm/core"

	"example.com/fixtures/fixes/harness"
)

type Owner struct {
	Id    int64
	Name  string
	Nick  *string
	Photo []byte
	Code  string `xorm:"varchar(40) unique"`
}

func (Owner) TableName() string { return "owners" }

type Dog struct {
	Number    int64 `xorm:"pk autoincr 'id'"`
	Name      string
	Age       int `xorm:"not null default 0"`
	OwnerId   int64
	OwnerCode string
	Car       sql.NullInt64 `xorm:"car_passengers"`
	Owner     *Owner        `xorm:"-"`
}

func (Dog) TableName() string { return "dogs" }

type Toy struct {
	Id    int64 `xorm:"pk"`
	DogId int32
	Name  string
	Price *int
}

func (Toy) TableName() string { return "toys" }

type Car struct {
	Id   int64
	Name string
}

func (Car) TableName() string { return "cars" }

// engine is kept, as one that is collected closes its database.
var engine *xorm.Engine

// Case makes a case of a function that sends batches statements for each chunk once it is fixed.
func Case[T any](name string, run func(context.Context, *xorm.Engine) (T, error), before, after, batches int) harness.Case {
	return harness.Case{Name: name, Counts: [2]int{before, after}, Batches: batches, Run: func(ctx context.Context, e *harness.Env) (any, error) {
		if engine == nil {
			var err error
			if engine, err = xorm.NewEngineWithDB(e.Driver, e.DSN, core.FromDB(e.DB)); err != nil {
				return nil, err
			}
		}
		return run(ctx, engine)
	}}
}

// All reads a table in the order of its ids.
func All[T any](engine *xorm.Engine, where string) (rows []T) {
	if err := engine.Where(where).Asc("id").Find(&rows); err != nil {
		panic(err)
	}
	return rows
}

// View shows the tables under other names, in two statements.
func View(engine *xorm.Engine, name, query string) {
	for _, statement := range []string{"DROP VIEW IF EXISTS " + name, "CREATE VIEW " + name + " AS " + query} {
		if _, err := engine.Exec(statement); err != nil {
			panic(err)
		}
	}
}
