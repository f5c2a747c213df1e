package sqlboiler

import (
	"database/sql"

	"github.com/volatiletech/sqlboiler/v4/queries"
)

func formerImportPath(db *sql.DB, ids []int64) {
	for _, id := range ids {
		queries.Raw("DELETE FROM dogs WHERE id = ?", id).Exec(db) // want `loopwrite`
	}
}
