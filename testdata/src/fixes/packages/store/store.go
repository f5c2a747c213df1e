// Package store holds the second loop of the program.
package store

import (
	"context"
	"database/sql"
)

// CountDogs counts the dogs of each owner.
func CountDogs(ctx context.Context, db *sql.DB, ids []int64) ([]int, error) {
	counts := make([]int, len(ids))
	for i, id := range ids {
		if err := db.QueryRowContext(ctx, "SELECT COUNT(*) FROM dogs WHERE owner_id = $1", id).Scan(&counts[i]); err != nil {
			return nil, err
		}
	}
	return counts, nil
}
