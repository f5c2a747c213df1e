// Package calls holds loops that may write to the database, and loops that cannot.
package calls

import (
	"context"
	"database/sql"
	"fmt"
	"time"
)

const byID = "SELECT name FROM owners WHERE id = ?"

type Unwired interface{ Do() }

func touch(db *sql.DB) { db.QueryRow("UPDATE owners SET seen = 1 RETURNING id") }

func readsWithTimeout(ctx context.Context, db *sql.DB, ids []int) {
	for _, id := range ids {
		ctx, cancel := context.WithTimeout(ctx, time.Second)
		fmt.Println(db.QueryRowContext(ctx, byID, id).Err())
		cancel()
	}
}

func readsUntilRollback(tx *sql.Tx, ids []int) {
	for _, id := range ids {
		if tx.QueryRow(byID, id).Err() != nil {
			tx.Rollback()
			return
		}
	}
}

func writesByRollback(tx *sql.Tx, ids []int) {
	for _, id := range ids {
		if tx.QueryRow(byID, id).Err() != nil {
			tx.Rollback()
		}
	}
}

func writesInHelper(db *sql.DB, ids []int) {
	for range ids {
		func() { touch(db) }()
	}
}

func writesByUnknownText(db *sql.DB, text string, ids []int) {
	for _, id := range ids {
		db.QueryRow(text, id)
	}
}

func writesByUnknownFunction(f func(), ids []int) {
	for range ids {
		f()
	}
}

func writesByUnknownImplementation(u Unwired, ids []int) {
	for range ids {
		u.Do()
	}
}
