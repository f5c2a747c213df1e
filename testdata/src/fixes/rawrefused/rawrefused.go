// Package rawrefused holds loops with raw SQL that must get no fix.
package rawrefused

import (
	"context"
	"database/sql"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jmoiron/sqlx"
)

const (
	names    = "SELECT name FROM dogs WHERE owner_id = $1"
	nameByID = "SELECT name FROM dogs WHERE id = $1"
)

func drain(*sql.Rows) {}

func rowsPassedOn(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		rows, err := db.Query(names, id) // refused: sql-cursor-used-otherwise
		if err != nil {
			return err
		}
		drain(rows)
	}
	return nil
}

func twoLoops(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		rows, err := db.Query(names, id) // refused: sql-cursor-used-otherwise
		if err != nil {
			return err
		}
		rows.Next()
		for rows.Next() {
			var name string
			if err := rows.Scan(&name); err != nil {
				return err
			}
		}
	}
	return nil
}

func closedMidway(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		rows, err := db.Query(names, id) // refused: sql-rows-not-appended
		if err != nil {
			return err
		}
		for rows.Next() {
			var name string
			if err := rows.Scan(&name); err != nil {
				return err
			}
			if name == "" {
				rows.Close()
			}
		}
	}
	return nil
}

func closedFirst(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		rows, err := db.Query(names, id) // refused: sql-cursor-used-otherwise
		if err != nil {
			return err
		}
		rows.Close()
		for rows.Next() {
			var name string
			if err := rows.Scan(&name); err != nil {
				return err
			}
		}
	}
	return nil
}

func partlyScanned(db *sql.DB, ids []int64) error {
	var name, nick string
	for _, id := range ids {
		rows, err := db.Query("SELECT name, nick FROM owners WHERE id = $1", id) // refused: sql-scan-not-checked
		if err != nil {
			return err
		}
		for rows.Next() {
			rows.Scan(&name, &nick)
			fmt.Println(name, nick)
		}
	}
	return nil
}

func carriesOnInTransaction(db *sql.Tx, ids []int64) error {
	for _, id := range ids {
		var name string
		db.QueryRow(nameByID, id).Scan(&name) // refused: error-does-not-end-loop
	}
	return nil
}

func orderedAggregate(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow("SELECT group_concat(name) FROM dogs WHERE owner_id = ?", id).Scan(&name); err != nil { // refused: sql-groups-rows
			return err
		}
	}
	return nil
}

func limitIsText(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow("SELECT name FROM dogs WHERE owner_id = ? LIMIT ?", id, "2").Scan(&name); err != nil { // refused: sql-limit-not-a-number
			return err
		}
	}
	return nil
}

var changing = names

func change() { changing += " AND age > 1" }

func changedGlobal(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(changing, id).Scan(&name); err != nil { // refused: sql-text-not-fixed
			return err
		}
	}
	return nil
}

func statementKept(db *sql.DB, kept map[string]*sql.Stmt, ids []int64) error {
	stmt, err := db.Prepare(nameByID)
	if err != nil {
		return err
	}
	kept[names] = stmt
	for _, id := range ids {
		var name string
		if err := stmt.QueryRow(id).Scan(&name); err != nil { // refused: sql-prepared-used-otherwise
			return err
		}
	}
	return nil
}

func handleReplaced(db, other *sql.DB, ids []int64) error {
	stmt, err := db.Prepare(nameByID)
	if err != nil {
		return err
	}
	defer stmt.Close()
	db = other
	for _, id := range ids {
		var name string
		if err := stmt.QueryRow(id).Scan(&name); err != nil { // refused: sql-preparing-handle-changes
			return err
		}
	}
	return nil
}

type dog struct {
	Name   string
	Age    int
	Mother *dog
}

func stringInJoin(db *sql.DB, codes []string) error {
	for _, code := range codes {
		var name string
		if err := db.QueryRow("SELECT d.name FROM dogs d JOIN owners o ON o.id = d.owner_id AND o.code = ?", code).Scan(&name); err != nil { // refused: sql-key-not-equated
			return err
		}
	}
	return nil
}

type rowQuerier interface {
	QueryRow(context.Context, string, ...any) pgx.Row
}

func unnamedStruct(db *sqlx.DB, ids []int64) error {
	for _, id := range ids {
		var d struct{ Name string }
		if err := db.Get(&d, nameByID, id); err != nil { // refused: sql-struct-cannot-take-key
			return err
		}
	}
	return nil
}

func pgxWithoutQuery(ctx context.Context, db rowQuerier, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(ctx, nameByID, id).Scan(&name); err != nil { // refused: sql-handle-lacks-method
			return err
		}
	}
	return nil
}

func pgxLocks(ctx context.Context, db pgx.Tx, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(ctx, nameByID+" FOR UPDATE", id).Scan(&name); err != nil { // refused: sql-locks-rows
			return err
		}
	}
	return nil
}

func pgxSkipsRows(ctx context.Context, db pgx.Tx, ids []int64) error {
	for _, id := range ids {
		rows, err := db.Query(ctx, names, id) // refused: sql-scan-not-checked
		if err != nil {
			return err
		}
		for rows.Next() {
			var name string
			rows.Scan(&name)
		}
	}
	return nil
}

func ownConversion(ctx context.Context, db pgx.Tx, convert pgx.RowToFunc[dog], ids []int64) error {
	for _, id := range ids {
		rows, _ := db.Query(ctx, names, id) // refused: pgx-own-converter
		if _, err := pgx.CollectRows(rows, convert); err != nil {
			return err
		}
	}
	return nil
}

// On a miss, sqlx leaves Nick pointing to an empty string.
func pointersAfterMiss(db *sqlx.DB, ids []int64) error {
	for _, id := range ids {
		var o nicknamed
		if err := db.Get(&o, "SELECT nick FROM owners WHERE id = $1", id); err != nil && err != sql.ErrNoRows { // refused: direct-miss-changes-destination
			return err
		}
		fmt.Println(o.Nick == nil)
	}
	return nil
}

type nicknamed struct{ Nick *string }
