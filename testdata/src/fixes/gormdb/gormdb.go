// Package gormdb runs GORM on the harness's counted connection, with no driver that needs C.
package gormdb

import (
	"context"
	"strconv"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/callbacks"
	"gorm.io/gorm/clause"
	"gorm.io/gorm/logger"
	"gorm.io/gorm/schema"

	"example.com/fixtures/fixes/harness"
)

// Open returns a handle that logs nothing.
func Open(e *harness.Env) *gorm.DB {
	db, err := gorm.Open(dialector{e}, &gorm.Config{Logger: logger.Discard, DisableAutomaticPing: true, SkipDefaultTransaction: true})
	if err != nil {
		panic(err)
	}
	return db
}

// Over makes a case of a loop over all the rows of a table.
func Over[T any](name string, before, after int, loop func(context.Context, *gorm.DB, []T) (any, error)) harness.Case {
	return harness.Case{Name: name, Counts: [2]int{before, after}, Batches: after - 1,
		Run: func(ctx context.Context, e *harness.Env) (any, error) {
			db := Open(e)
			var parents []T
			if err := db.Order("id").Find(&parents).Error; err != nil {
				return nil, err
			}
			return loop(ctx, db, parents)
		}}
}

// View defines a view, in two statements. GORM quotes each name, which stands for a question mark.
func View(db *gorm.DB, view, query string, names ...string) {
	args := []any{clause.Table{Name: view}}
	for _, name := range names {
		args = append(args, clause.Column{Name: name})
	}
	db.Exec("DROP VIEW IF EXISTS ?", args[0])
	if err := db.Exec("CREATE VIEW ? AS "+query, args...).Error; err != nil {
		panic(err)
	}
}

type dialector struct{ *harness.Env }

func (d dialector) Name() string { return d.Dialect }

func (d dialector) Initialize(db *gorm.DB) error {
	config := &callbacks.Config{}
	if d.Dialect != "mysql" {
		config.CreateClauses = []string{"INSERT", "VALUES", "ON CONFLICT", "RETURNING"}
	}
	callbacks.RegisterDefaultCallbacks(db, config)
	db.ConnPool = d.DB
	return nil
}

func (d dialector) BindVarTo(w clause.Writer, stmt *gorm.Statement, _ any) {
	if d.Dialect == "postgres" {
		w.WriteString("$" + strconv.Itoa(len(stmt.Vars)))
	} else {
		w.WriteByte('?')
	}
}

func (d dialector) QuoteTo(w clause.Writer, name string) {
	quote := "`"
	if d.Dialect == "postgres" {
		quote = `"`
	}
	w.WriteString(quote + strings.ReplaceAll(name, ".", quote+"."+quote) + quote)
}

func (dialector) Migrator(*gorm.DB) gorm.Migrator                { return nil }
func (dialector) DataTypeOf(*schema.Field) string                { return "" }
func (dialector) DefaultValueOf(*schema.Field) clause.Expression { return clause.Expr{SQL: "DEFAULT"} }
func (dialector) Explain(sql string, _ ...any) string            { return sql }
