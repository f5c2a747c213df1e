// Package goqu holds goqu's datasets and executors.
package goqu

import (
	"context"

	"github.com/doug-martin/goqu/v9"
)

type owner struct{ Name string }

func perRow(ctx context.Context, db *goqu.Database, tx *goqu.TxDatabase, ids []int) {
	for _, id := range ids {
		var o owner
		db.From("owners").Where(goqu.Ex{"id": id}).ScanStruct(&o)                             // want `loopquery.*; .*goqu.Ex via SelectDataset.ScanStruct`
		tx.From("pets").Where(goqu.C("owner").Eq(id)).CountContext(ctx)                       // want `loopquery`
		db.From("owners").Where(goqu.Ex{"id": id}).Executor().ScanStruct(&o)                  // want `loopquery`
		db.ScanStruct(&o, "SELECT name FROM owners WHERE id = ?", id)                         // want `loopquery`
		db.ScanVal(&o.Name, "DELETE FROM pets WHERE id = ? RETURNING name", id)               // want `loopwrite`
		db.Delete("pets").Where(goqu.Ex{"id": id}).Executor().Exec()                          // want `loopwrite`
		db.Insert("log").Rows(goqu.Record{"id": id}).Returning("*").Executor().ScanStruct(&o) // want `loopwrite`
	}
}

func batched(db *goqu.Database, ids []int) {
	insert := db.Insert("log").Cols("id")
	for _, id := range ids {
		insert = insert.Vals(goqu.Vals{id})
		db.From("owners").Where(goqu.Ex{"id": id}).Select(goqu.COUNT("*")).ToSQL()
	}
	insert.Executor().Exec()
	var owners []owner
	db.From("owners").Where(goqu.C("id").In(ids)).ScanStructs(&owners)
}

func cursor(tx *goqu.TxDatabase) {
	scanner, _ := tx.From("owners").Select("id").Executor().Scanner()
	for scanner.Next() {
		var id int
		scanner.ScanVal(&id)
		tx.From("pets").Where(goqu.Ex{"owner": id}).Count() // want `loopquery`
	}
}

func transactions(db *goqu.Database, ids []int) {
	for _, id := range ids {
		db.WithTx(func(tx *goqu.TxDatabase) error { _, err := tx.Exec("DELETE FROM pets WHERE id = ?", id); return err }) // want `loopwrite`
	}
}

func perTable(db *goqu.Database, tables []string) {
	for _, table := range tables {
		db.From(table).Count()
	}
}
