// Package lite is known to use SQLite, and does not show its version of sqlx.
package lite

import (
	"database/sql"

	_ "modernc.org/sqlite"
)

func anyDog(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow("SELECT name FROM dogs WHERE owner_id = ?", id).Scan(&name); err != nil { // refused: sql-one-row-of-many
			return err
		}
	}
	return nil
}

type selector interface {
	Select(dest any, query string, args ...any) error
}

// Select appends in old versions of sqlx.
func listReused(db selector, ids []int64) error {
	var names []string
	for _, id := range ids {
		if err := db.Select(&names, "SELECT name FROM dogs WHERE owner_id = ?", id); err != nil { // refused: sql-handle-lacks-method
			return err
		}
	}
	return nil
}
