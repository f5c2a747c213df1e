// Package sqlc calls queries that sqlc generated into db from query.sql.
package sqlc

import (
	"context"

	"example.com/fixtures/joinpage/sqlc/db"
)

func page(ctx context.Context, q *db.Queries, querier db.Querier) []db.Owner {
	q.PageWithDogs(ctx, 2)       // want `joinpage: q.PageWithDogs applies LIMIT`
	querier.PageWithDogs(ctx, 2) // want `joinpage`
	owners, _ := q.Owners(ctx)   // want `joinpage: q.Owners loads every row`
	return owners[1:3]
}
