// Package store declares generic types and aliases, whose effects must travel in facts.
package store

import (
	"context"
	"database/sql"
	"iter"
)

type (
	Handle    = *sql.DB
	DB        = sql.DB
	Of[T any] = Table[T]
)

type Table[T any] struct{ DB Handle }

func (t Table[T]) Get(id int) (row T) {
	t.DB.QueryRow("SELECT name FROM dogs WHERE id = ?", id).Scan(&row)
	return row
}

func (t *Table[_]) Drop(id int) { t.DB.Exec("DELETE FROM dogs WHERE id = ?", id) }

func (t Table[T]) Zero(int) (row T) { return row }

type Querier interface {
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

func One[T any, K comparable](db Handle, key K) (row T) {
	db.QueryRow("SELECT name FROM dogs WHERE id = ?", key).Scan(&row)
	return row
}

func Map[S ~[]E, E, R any](list S, f func(E) R) (results []R) {
	for _, element := range list {
		results = append(results, f(element))
	}
	return results
}

func IDs(db Handle) iter.Seq2[int, error] {
	return func(yield func(int, error) bool) {
		rows, err := db.Query("SELECT id FROM dogs")
		if err != nil {
			yield(0, err)
			return
		}
		defer rows.Close()
		for rows.Next() {
			var id int
			if err := rows.Scan(&id); !yield(id, err) {
				return
			}
		}
	}
}
