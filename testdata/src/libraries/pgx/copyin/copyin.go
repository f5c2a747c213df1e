// Package copyin holds COPY through database/sql, where the driver queues each Exec.
package copyin

import (
	"database/sql"

	"github.com/lib/pq"
)

func spelledOut(tx *sql.Tx, ids []int) {
	stmt, _ := tx.Prepare("COPY owners (id) FROM STDIN")
	for _, id := range ids {
		stmt.Exec(id)
	}
	stmt.Exec()
}

func built(tx *sql.Tx, ids []int) {
	stmt, _ := tx.Prepare(pq.CopyIn("owners", "id"))
	for _, id := range ids {
		stmt.Exec(id)
	}
	stmt.Exec()
}
