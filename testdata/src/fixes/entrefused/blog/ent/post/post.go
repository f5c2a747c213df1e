package post

import (
	"time"

	"entgo.io/ent/dialect/sql"
)

const (
	Table      = "posts"
	FieldID    = "id"
	TagsTable  = "tags"
	TagsColumn = "post_tags"
)

func ID(id int) func(*sql.Selector) { return sql.FieldEQ(FieldID, id) }

func IDIn(ids ...int) func(*sql.Selector) { return sql.FieldIn(FieldID, ids...) }

func ValidColumn(column string) bool { return column == FieldID }

func HasTagsWith(...func(*sql.Selector)) func(*sql.Selector) { return nil }

// ByChance and Recent are not what ent generates.
func ByChance() func(*sql.Selector) { return sql.OrderByRand() }

func Recent() func(*sql.Selector) { return sql.FieldGT("written", time.Now().Add(-time.Hour)) }
