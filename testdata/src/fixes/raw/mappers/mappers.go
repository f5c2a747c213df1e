// Package mappers sets a handle's mapper where the fixed package cannot see it.
package mappers

import (
	"strings"

	"github.com/jmoiron/sqlx"
	"github.com/jmoiron/sqlx/reflectx"
)

func JSON(db *sqlx.DB) *sqlx.DB {
	db.Mapper = reflectx.NewMapperFunc("json", strings.ToLower)
	return db
}
