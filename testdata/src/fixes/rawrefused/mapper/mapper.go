// Package mapper gives sqlx a mapper that reads other tags than db.
package mapper

import (
	"strings"

	"github.com/jmoiron/sqlx"
	"github.com/jmoiron/sqlx/reflectx"
)

func configure(db *sqlx.DB) { db.Mapper = reflectx.NewMapperFunc("column", strings.ToLower) }

type tag struct{ Name string }

func tags(db *sqlx.DB, ids []int64) error {
	for _, id := range ids {
		var t tag
		if err := db.Get(&t, "SELECT name FROM tags WHERE id = $1", id); err != nil { // refused: sqlx-mapper-is-set
			return err
		}
	}
	return nil
}
