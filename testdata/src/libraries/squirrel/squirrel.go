// Package squirrel holds squirrel's builders and runners.
package squirrel

import (
	"context"
	"database/sql"

	sq "github.com/Masterminds/squirrel"
)

func perRow(ctx context.Context, db *sql.DB, runner sq.Runner, cache *sq.StmtCache, ids []int) {
	psql := sq.StatementBuilder.RunWith(db)
	for _, id := range ids {
		var name string
		read := sq.Select("name").From("owners").Where(sq.Eq{"id": id})
		read.RunWith(db).Scan(&name)                                             // want `loopquery.*; .*squirrel.Eq via SelectBuilder.Scan`
		psql.Select("name").From("owners").Where("id = ?", id).QueryContext(ctx) // want `loopquery`
		sq.QueryWith(db, read)                                                   // want `loopquery`
		runner.QueryRow("SELECT name FROM owners WHERE id = ?", id)              // want `loopquery`
		cache.Exec("DELETE FROM pets WHERE id = ?", id)                          // want `loopwrite`
		psql.Update("pets").Set("sold", true).Where("id = ?", id).Exec()         // want `loopwrite`
		psql.Insert("log").Values(id).Suffix("RETURNING name").Scan(&name)       // want `loopwrite`
		sq.Delete("pets").Where(sq.Eq{"id": id}).RunWith(db).ExecContext(ctx)    // want `loopwrite`
		sq.ExecWith(db, sq.Delete("pets").Where(sq.Eq{"id": id}))                // want `loopwrite`
	}
}

func scanOfRow(db *sql.DB, ids []int) {
	for _, id := range ids {
		var name string
		row := sq.Select("name").From("owners").Where("id = ?", id).RunWith(db).QueryRow() // want `loopquery`
		row.Scan(&name)
	}
}

func asText(db *sql.DB, ids []int) {
	for _, id := range ids {
		query, args, _ := sq.Select("name").From("owners").Where("id = ?", id).ToSql()
		db.QueryRow(query, args...) // want `loopquery`
		query, args = sq.Delete("pets").Where("id = ?", id).MustSql()
		db.Exec(query, args...) // want `loopwrite`
	}
}

func batched(db *sql.DB, ids []int) {
	insert, read := sq.Insert("log").Columns("id"), sq.Select("name").From("owners")
	for _, id := range ids {
		insert = insert.Values(id)
		read = read.Where(sq.NotEq{"id": id})
		read.ToSql()
	}
	insert.RunWith(db).Exec()
	read.RunWith(db).Query()
}

func perTable(db *sql.DB, tables []string) {
	for _, table := range tables {
		sq.Select("count(*)").From(table).RunWith(db).QueryRow()
	}
}
