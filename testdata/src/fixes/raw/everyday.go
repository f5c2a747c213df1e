package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strings"

	sq "github.com/Masterminds/squirrel"
	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jmoiron/sqlx"
	"github.com/lib/pq"

	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	harness.Case{Name: "a list in sqlx.In", Run: run(expanded), Counts: [2]int{8, 2}, Batches: 1},
	harness.Case{Name: "pq.Array as a filter and a destination", Run: run(inArrays), Counts: [2]int{8, 2}, Batches: 1, Dialects: "postgres"},
	harness.Case{Name: "scanners in variables of their own", Run: run(intoScanners), Counts: [2]int{8, 2}, Batches: 1, Dialects: marks},
	harness.Case{Name: "Get into what a constructor gives", Run: run(constructed), Counts: [2]int{15, 3}, Batches: 2, Dialects: marks},
	harness.Case{Name: "squirrel in steps", Run: run(builtInSteps), Counts: [2]int{8, 2}, Batches: 1},
	harness.Case{Name: "squirrel runs the statement", Run: builtAndRun, Counts: [2]int{8, 2}, Batches: 1, Dialects: marks},
	harness.Case{Name: "pgtype and UUID keys", Run: withPool(byTypedKeys), Counts: [2]int{22, 4}, Batches: 3, Dialects: "postgres"},
	harness.Case{Name: "pgtype and UUID keys in the simple protocol", Run: inSimpleProtocol(withPool(byTypedKeys)), Counts: [2]int{22, 4}, Batches: 3, Dialects: "postgres"},
)

func expanded(e *harness.Env) (all [][]string, _ error) {
	db, ages := dbx(e), []int{1, 2, 3, 5}
	for _, d := range allDogs(e) {
		query, args, err := sqlx.In("SELECT name FROM dogs WHERE owner_id = ? AND age IN (?) ORDER BY id", d.OwnerID.Int64, ages)
		if err != nil {
			return nil, err
		}
		query = db.Rebind(query)
		var names []string
		if err := db.Select(&names, query, args...); err != nil {
			return nil, err
		}
		all = append(all, names)
	}
	return all, nil
}

func inArrays(e *harness.Env) (lines []string, _ error) {
	db, ages := e.DB, []int64{1, 2, 3, 5}
	for _, d := range allDogs(e) {
		var numbers []int64
		var name sql.NullString
		err := db.QueryRow("SELECT '{1,2}', name FROM dogs WHERE id = $1 AND age = ANY($2)", d.ID, pq.Array(ages)).Scan(pq.Array(&numbers), &name)
		if err != nil && !errors.Is(err, sql.ErrNoRows) {
			return nil, err
		}
		lines = append(lines, fmt.Sprint(numbers, name))
	}
	return lines, nil
}

func intoScanners(e *harness.Env) (lines []string, _ error) {
	for _, d := range allDogs(e) {
		var uid uuid.UUID
		var code string
		err := e.DB.QueryRow("SELECT uid, code FROM owners WHERE id = ?", d.OwnerID).Scan(&uid, &code)
		if err != nil && !errors.Is(err, sql.ErrNoRows) {
			return nil, err
		}
		lines = append(lines, uid.String()+code)
	}
	return lines, nil
}

type greeted struct {
	Code     string
	Greeting string
}

func newGreeted() *greeted { return &greeted{Code: "none", Greeting: "hello"} }

func findGreeted(db *sqlx.DB, id int64) (*greeted, error) {
	g := newGreeted()
	if err := db.Get(g, "SELECT code FROM owners WHERE id = ?", id); err != nil {
		return nil, err
	}
	return g, nil
}

func constructed(e *harness.Env) (all []*greeted, _ error) {
	db := dbx(e)
	for _, d := range allDogs(e) {
		g := newGreeted()
		if err := db.Get(g, "SELECT code FROM owners WHERE id = ?", d.OwnerID.Int64); err != nil && !errors.Is(err, sql.ErrNoRows) {
			return nil, err
		}
		g.Greeting = strings.Repeat(g.Greeting, 2)
		other, err := findGreeted(db, d.OwnerID.Int64)
		if err != nil && !errors.Is(err, sql.ErrNoRows) {
			return nil, err
		}
		all = append(all, g, other)
	}
	return all, nil
}

func builtInSteps(e *harness.Env) (all [][]string, _ error) {
	db, ages := dbx(e), []int{1, 2, 3, 5}
	for _, d := range allDogs(e) {
		stmt := sq.Select("name")
		stmt = stmt.From("dogs").Where(sq.Eq{"owner_id": d.OwnerID.Int64, "age": ages})
		stmt = stmt.Where(sq.NotEq{"id": 2}).OrderBy("id")
		query, args, err := stmt.ToSql()
		if err != nil {
			return nil, err
		}
		var names []string
		if err := db.Select(&names, db.Rebind(query), args...); err != nil {
			return nil, err
		}
		all = append(all, names)
	}
	return all, nil
}

func builtAndRun(ctx context.Context, e *harness.Env) (any, error) {
	var codes []string
	for _, d := range allDogs(e) {
		var code string
		err := sq.Select("code").From("owners").Where(sq.Eq{"id": d.OwnerID.Int64}).RunWith(e.DB).QueryRowContext(ctx).Scan(&code)
		if err != nil && !errors.Is(err, sql.ErrNoRows) {
			return nil, err
		}
		codes = append(codes, code)
	}
	return codes, nil
}

type typedKeys struct {
	number pgtype.Int8
	uid    pgtype.UUID
	plain  uuid.UUID
}

func byTypedKeys(ctx context.Context, pool *pgxpool.Pool, dogs []Dog) (any, error) {
	var keys []typedKeys
	for _, d := range dogs {
		keys = append(keys, typedKeys{pgtype.Int8(d.OwnerID), pgtype.UUID{Bytes: d.OwnerUID.UUID, Valid: d.OwnerUID.Valid}, d.OwnerUID.UUID})
	}
	var lines []string
	for _, k := range keys {
		var code string
		if err := pool.QueryRow(ctx, "SELECT code FROM owners WHERE id = $1", k.number).Scan(&code); err != nil && !errors.Is(err, pgx.ErrNoRows) {
			return nil, err
		}
		var all, old int
		if err := pool.QueryRow(ctx, "SELECT COUNT(*) FROM dogs WHERE owner_uid = $1", k.uid).Scan(&all); err != nil {
			return nil, err
		}
		if err := pool.QueryRow(ctx, "SELECT COUNT(*) FROM dogs WHERE owner_uid = $1 AND age > 2", k.plain).Scan(&old); err != nil {
			return nil, err
		}
		lines = append(lines, fmt.Sprint(code, all, old))
	}
	return lines, nil
}

// inSimpleProtocol keeps pgx from asking the server for the types of the parameters.
func inSimpleProtocol(run func(context.Context, *harness.Env) (any, error)) func(context.Context, *harness.Env) (any, error) {
	return func(ctx context.Context, e *harness.Env) (any, error) {
		return run(context.WithValue(ctx, simpleProtocol{}, true), e)
	}
}

type simpleProtocol struct{}
