// Command writes holds loops of writes, in each library and through layers.
package main

import (
	"context"
	"database/sql"
	"fmt"

	"github.com/jmoiron/sqlx"

	"example.com/fixtures/fixes/harness"
)

func main() { harness.Main() }

type Dog struct {
	ID, Age int64
}

// add registers a case that is given the dogs. before and after count the statements of the case itself.
func add[T any](c harness.Case, before, after int, run func(context.Context, *harness.Env, []Dog) (T, error)) bool {
	c.Counts, c.Batches, c.Writes = [2]int{before + 1, after + 1}, after, true
	c.Run = func(ctx context.Context, e *harness.Env) (any, error) {
		var dogs []Dog
		if err := open(e).SelectContext(ctx, &dogs, "SELECT id, age FROM dogs ORDER BY id"); err != nil {
			return nil, err
		}
		return run(ctx, e, dogs)
	}
	return harness.Register(c)
}

func open(e *harness.Env) *sqlx.DB { return sqlx.NewDb(e.DB, e.Driver) }

var _ = add(harness.Case{Name: "insert"}, 7, 1, insert)

func insert(ctx context.Context, e *harness.Env, dogs []Dog) (int, error) {
	db, total := open(e), 0
	for _, d := range dogs {
		name := fmt.Sprint("ball ", d.Age)
		if _, err := db.ExecContext(ctx, db.Rebind("INSERT INTO toys (dog_id, name, price) VALUES (?, ?, 3)"), d.ID, name); err != nil { // assumes: one failure may undo or prevent other writes
			return 0, fmt.Errorf("toy for dog %d: %w", d.ID, err)
		}
		total += 3
	}
	return total, nil
}

var _ = add(harness.Case{Name: "prepared insert", Dialects: "postgres sqlite", Huge: true}, 7, 1, insertPrepared)

func insertPrepared(ctx context.Context, e *harness.Env, dogs []Dog) (bool, error) {
	tx, err := e.DB.BeginTx(ctx, nil)
	if err != nil {
		return false, err
	}
	defer tx.Rollback()
	if err := addCars(ctx, tx, dogs); err != nil {
		return false, err
	}
	return true, tx.Commit()
}

func addCars(ctx context.Context, tx *sql.Tx, dogs []Dog) error {
	stmt, err := tx.PrepareContext(ctx, "INSERT INTO cars (name, id) VALUES ($1 || '%', $2) ON CONFLICT DO NOTHING")
	if err != nil {
		return err
	}
	defer stmt.Close()
	for _, d := range dogs {
		if _, err := stmt.ExecContext(ctx, fmt.Sprint("van ", d.ID), d.ID/2); err != nil {
			return err
		}
	}
	return nil
}

var _ = add(harness.Case{Name: "named insert"}, 7, 1, insertNamed)

type toy struct {
	DogID int64 `db:"dog_id"`
	Name  string
}

func insertNamed(ctx context.Context, e *harness.Env, dogs []Dog) (bool, error) {
	db := open(e)
	for _, d := range dogs {
		_, err := db.NamedExecContext(ctx, "INSERT INTO toys (dog_id, name) VALUES (:dog_id, :name)", toy{DogID: d.ID, Name: "rope"})
		if err != nil {
			return false, err
		}
	}
	return true, nil
}

var _ = add(harness.Case{Name: "two tables"}, 14, 2, retire)

func retire(_ context.Context, e *harness.Env, dogs []Dog) (bool, error) {
	db := open(e)
	for _, d := range dogs {
		if _, err := db.Exec(db.Rebind("UPDATE toys SET price = ? WHERE dog_id = ?"), 0, d.ID); err != nil { // assumes: ties one element's write to another's
			return false, err
		}
		if _, err := db.Exec(db.Rebind("DELETE FROM dogs WHERE id = ?"), d.ID); err != nil {
			return false, err
		}
	}
	return true, nil
}
