package reviewrefused

import (
	"database/sql"

	"github.com/samber/lo"
)

func writesInCallback(db *sql.DB, ids []int64) {
	lo.ForEach(ids, func(id int64, _ int) {
		db.Exec("DELETE FROM owners WHERE id = ?", id) // refused: write-in-callback
	})
}
