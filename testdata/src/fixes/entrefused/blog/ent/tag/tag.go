package tag

import "entgo.io/ent/dialect/sql"

const (
	Table   = "tags"
	FieldID = "id"
)

func ID(id int) func(*sql.Selector) { return sql.FieldEQ(FieldID, id) }

func IDIn(ids ...int) func(*sql.Selector) { return sql.FieldIn(FieldID, ids...) }

func ValidColumn(column string) bool { return column == FieldID }
