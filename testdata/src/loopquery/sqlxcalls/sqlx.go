// Package sqlxcalls holds sqlx's methods, functions and interfaces.
package sqlxcalls

import (
	"context"

	"github.com/jmoiron/sqlx"
)

const byID = "SELECT name FROM owners WHERE id = ?"

type getter interface {
	GetContext(ctx context.Context, dest any, query string, args ...any) error
}

type cache interface {
	Get(key string) (string, error)
}

func calls(ctx context.Context, db *sqlx.DB, ext sqlx.Ext, g getter, c cache) {
	var ids []int
	db.Select(&ids, "SELECT id FROM owners")
	insert, _ := db.Preparex("INSERT INTO log VALUES (?) RETURNING id")
	for _, id := range ids {
		var name string
		db.Get(&name, byID, id)                                               // want `loopquery: .* each row of ids .*sqlx.In via sqlx.DB.Get`
		db.QueryRow(byID, id)                                                 // want `loopquery`
		sqlx.Get(ext, &name, byID, id)                                        // want `loopquery: .*sqlx.Get`
		ext.Queryx(byID, id)                                                  // want `loopquery`
		g.GetContext(ctx, &name, byID, id)                                    // want `loopquery`
		insert.Get(&name, id)                                                 // want `loopwrite`
		insert.QueryRow(id)                                                   // want `loopwrite`
		db.Get(&name, db.Rebind("DELETE FROM a WHERE b = ? RETURNING c"), id) // want `loopwrite`
		sqlx.In(byID, id)
		c.Get(name)
	}
}
