// Package gopg holds calls of go-pg.
package gopg

import (
	"context"
	"io"

	"github.com/go-pg/pg/v10"
	"github.com/go-pg/pg/v10/orm"
)

type Dog struct{ ID, OwnerID int }

func perRow(ctx context.Context, db *pg.DB, either orm.DB, ids []int) {
	for _, id := range ids {
		db.Model(&Dog{ID: id}).WherePK().Select()              // want `loopquery.*WhereIn via orm.Query.Select`
		either.Model(&Dog{}).Where("owner_id = ?", id).Count() // want `loopquery`
		db.ModelContext(ctx, &Dog{OwnerID: id}).Insert()       // want `loopwrite`
		db.RunInTransaction(ctx, func(tx *pg.Tx) error {
			_, err := tx.Model(&Dog{ID: id}).WherePK().Delete() // want `loopwrite`
			return err
		})
	}
}

type Querier interface {
	QueryOne(model, query any, params ...any) (pg.Result, error)
}

func rawVerbs(ctx context.Context, db *pg.DB, either pg.DBI, own Querier, ids []int) {
	stmt, _ := db.Prepare("DELETE FROM dogs WHERE id = $1 RETURNING *")
	for _, id := range ids {
		db.QueryOne(&Dog{}, "SELECT * FROM dogs WHERE id = ?", id)                    // want `loopquery via pg.DB.QueryOne`
		db.QueryContext(ctx, &Dog{}, "DELETE FROM dogs WHERE id = ? RETURNING *", id) // want `loopwrite`
		either.Exec("DELETE FROM dogs WHERE id = ?", id)                              // want `loopwrite`
		own.QueryOne(&Dog{}, "SELECT * FROM dogs WHERE id = ?", id)                   // want `loopquery`
		stmt.Query(&Dog{}, id)                                                        // want `loopwrite`
	}
}

func perRowCallback(db *pg.DB) {
	db.Model(&Dog{}).ForEach(func(dog *Dog) error {
		_, err := db.Model(&Dog{}).Where("owner_id = ?", dog.OwnerID).Count() // want `loopquery`
		return err
	})
}

func batched(db *pg.DB, ids []int, tables []string, files []io.Reader) {
	var dogs []Dog
	query := db.Model(&Dog{}).Relation("Owner")
	for _, id := range ids {
		query = query.WhereOr("id = ?", id)
		dogs = append(dogs, Dog{OwnerID: id})
	}
	query.Select()
	db.Model(&dogs).Insert()
	db.Model(&dogs).WhereIn("id IN (?)", ids).Select()
	for _, table := range tables {
		db.Model().Table(table).Count()
	}
	for _, file := range files {
		db.CopyFrom(file, "COPY dogs FROM STDIN")
	}
}
