package main

import (
	"context"
	"database/sql"
	"fmt"
	"runtime"

	entsql "entgo.io/ent/dialect/sql"
	"github.com/jackc/pgx/v5"
	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/mysqldialect"
	"github.com/uptrace/bun/dialect/pgdialect"
	"github.com/uptrace/bun/dialect/sqlitedialect"
	"github.com/uptrace/bun/schema"
	"xorm.io/xorm"
	"xorm.io/xorm/core"

	"example.com/fixtures/fixes/gormdb"
	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/libraries/ent/ent"
	"example.com/fixtures/libraries/ent/ent/car"
)

type Car struct {
	ID   int    `xorm:"id"`
	Name string `xorm:"name"`
}

var _ = add("GORM", 14, 2, withGORM)

func withGORM(ctx context.Context, e *harness.Env, dogs []Dog) (lines []string, err error) {
	db := gormdb.Open(e)
	for _, d := range dogs {
		var first Car
		db.First(&first)

		var cars []Car
		result := db.WithContext(ctx).Where("id < ?", 3).Order("id").Find(&cars)
		if result.Error != nil {
			return nil, result.Error
		}
		lines = append(lines, fmt.Sprint(d.Name, first, cars))
	}
	return lines, nil
}

var _ = add("ent", 7, 1, withEnt)

func withEnt(ctx context.Context, e *harness.Env, dogs []Dog) (lines []string, err error) {
	dialect := map[string]string{"sqlite": "sqlite3", "postgres": "postgres", "mysql": "mysql"}[e.Dialect]
	client := ent.NewClient(ent.Driver(entsql.OpenDB(dialect, e.DB)))
	for _, d := range dogs {
		cars, err := client.Car.Query().Where(car.IDLT(3)).Order(ent.Asc(car.FieldID)).All(ctx)
		if err != nil {
			return nil, err
		}
		for _, c := range cars {
			lines = append(lines, d.Name+c.Name)
		}
	}
	return lines, nil
}

var _ = add("bun", 7, 1, withBun)

func withBun(ctx context.Context, e *harness.Env, dogs []Dog) (lists [][]Car, err error) {
	dialects := map[string]schema.Dialect{"sqlite": sqlitedialect.New(), "postgres": pgdialect.New(), "mysql": plainMySQL{mysqldialect.New()}}
	db := bun.NewDB(e.DB, dialects[e.Dialect])
	for _, d := range dogs {
		var cars []Car
		if err := db.NewSelect().Model(&cars).Order("id").Limit(2).Scan(ctx); err != nil {
			return nil, err
		}
		lists = append(lists, append(cars, Car{Name: d.Name}))
	}
	return lists, nil
}

// plainMySQL does not ask the server for its version, which would count as a statement.
type plainMySQL struct{ *mysqldialect.Dialect }

func (plainMySQL) Init(*sql.DB) {}

var _ = add("xorm", 7, 1, withXorm)

func withXorm(_ context.Context, e *harness.Env, dogs []Dog) (lines []string, err error) {
	engine, err := xorm.NewEngineWithDB(e.Driver, e.DSN, core.FromDB(e.DB))
	if err != nil {
		return nil, err
	}
	runtime.SetFinalizer(engine, nil) // it would close the shared database
	for _, d := range dogs {
		var last Car
		has, err := engine.Table("cars").Desc("id").Get(&last)
		if err != nil {
			return nil, err
		}
		if has {
			lines = append(lines, d.Name+last.Name)
		}
	}
	return lines, nil
}

type tracer struct{ *harness.Env }

func (t tracer) TraceQueryStart(ctx context.Context, _ *pgx.Conn, _ pgx.TraceQueryStartData) context.Context {
	t.Count()
	return ctx
}

func (tracer) TraceQueryEnd(context.Context, *pgx.Conn, pgx.TraceQueryEndData) {}

var _ = harness.Register(harness.Case{Name: "pgx", Counts: [2]int{8, 2}, Dialects: "postgres", Run: func(ctx context.Context, e *harness.Env) (any, error) {
	dogs, err := allDogs(ctx, e.DB)
	if err != nil {
		return nil, err
	}
	config, err := pgx.ParseConfig(e.DSN)
	if err != nil {
		return nil, err
	}
	config.Tracer = tracer{e}
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return nil, err
	}
	defer conn.Close(ctx)
	return withPgx(ctx, conn, dogs)
}})

func withPgx(ctx context.Context, conn *pgx.Conn, dogs []Dog) (lines []string, err error) {
	for _, d := range dogs {
		rows, _ := conn.Query(ctx, "SELECT id, name FROM cars WHERE id < $1 ORDER BY id", 3)
		cars, err := pgx.CollectRows(rows, func(row pgx.CollectableRow) (Car, error) {
			var c Car
			err := row.Scan(&c.ID, &c.Name)
			return c, err
		})
		if err != nil {
			return nil, err
		}
		lines = append(lines, fmt.Sprint(d.Name, cars))
	}
	return lines, nil
}
