// Package shapes holds each kind of loop that repeats a read.
package shapes

import (
	"context"
	"database/sql"
	"encoding/csv"
	"errors"
	"io"
	"iter"
	"maps"
	"sync"

	"golang.org/x/sync/errgroup"
)

const byID = "SELECT name FROM owners WHERE id = ?"

type dog struct{ ID, OwnerID int }

func slice(db *sql.DB, dogs []dog) {
	for _, d := range dogs {
		db.QueryRow(byID, d.OwnerID) // want `^loopquery: db.QueryRow runs one query for each of dogs \(line 22\); load them in one query keyed on d.OwnerID via sql.DB.QueryRow`
	}
}

func cursor(db *sql.DB) {
	rows, _ := db.Query("SELECT owner_id FROM dogs")
	for rows.Next() {
		var id int
		rows.Scan(&id)
		db.QueryRow(byID, id) // want `loopquery: .* each row of rows .* IN `
	}
}

func cursorWithBreak(db *sql.DB, rows *sql.Rows) {
	var id int
	for {
		if !rows.Next() {
			break
		}
		rows.Scan(&id)
		db.QueryRow(byID, id) // want `loopquery: .* each row `
	}
}

func collectedRows(db *sql.DB) {
	var ids []int
	rows, _ := db.Query("SELECT owner_id FROM dogs")
	for rows.Next() {
		var id int
		rows.Scan(&id)
		ids = append(ids, id)
	}
	for _, id := range ids {
		db.QueryRow(byID, id) // want `loopquery: .* each row of ids`
	}
}

func grownInMemory(db *sql.DB, keys []int, fill func(*[]int)) {
	var ids []int
	for _, k := range keys {
		ids = append(ids, k)
	}
	fill(&ids)
	for i := range ids {
		db.QueryRow(byID, ids[i]) // want `loopquery: .* keyed on ids\[i\]`
	}
}

func overMap(ctx context.Context, tx *sql.Tx, ids map[int]bool) {
	for id := range ids {
		tx.QueryContext(ctx, byID, id) // want `loopquery via sql.Tx.QueryContext`
	}
}

func overInteger(ctx context.Context, conn *sql.Conn, ids []int, n int) {
	for i := range len(ids) {
		conn.QueryRowContext(ctx, byID, ids[i]) // want `loopquery: .* each of ids`
	}
	for id := range n {
		conn.QueryRowContext(ctx, byID, id) // want `loopquery`
	}
}

func overIterator(db *sql.DB, ids iter.Seq[int], set map[int]bool) {
	for id := range ids {
		db.QueryRow(byID, id) // want `loopquery: .* each of ids`
	}
	for id := range maps.Keys(set) {
		db.QueryRow(byID, id) // want `loopquery: .* each of set`
	}
}

func byIndex(db *sql.DB, ids []int) {
	stmt, _ := db.Prepare(byID)
	for i := 0; i < len(ids); i++ {
		stmt.QueryRow(ids[i]) // want `loopquery via sql.Stmt.QueryRow`
	}
	for i := len(ids) - 1; i >= 0; i-- {
		stmt.QueryRow(ids[i]) // want `loopquery: .* each of ids`
	}
	n, i := len(ids), 0
	for i < n {
		stmt.QueryRow(ids[i]) // want `loopquery`
		i++
	}
	for i := 0; i < len(ids); i++ {
		go func() {
			stmt.QueryRow(ids[i]) // want `loopquery`
		}()
	}
}

func concurrent(db *sql.DB, ids []int) {
	var wg sync.WaitGroup
	var group errgroup.Group
	for _, id := range ids {
		go func() {
			db.QueryRow(byID, id) // want `loopquery: db.QueryRow .* each of ids`
		}()
		wg.Go(func() {
			db.QueryRow(byID, id) // want `loopquery`
		})
		group.Go(func() error {
			return db.QueryRow(byID, id).Err() // want `loopquery`
		})
	}
}

func closures(db *sql.DB, ids []int) {
	load := func(id int) { db.QueryRow(byID, id) }
	for _, id := range ids {
		load(id) // want `loopquery: load runs`
		func() {
			db.QueryRow(byID, id) // want `loopquery: db.QueryRow runs`
		}()
	}
}

func fixedInsideRows(db *sql.DB, dogs []dog) {
	for _, d := range dogs {
		for _, kind := range []string{"walk", "meal"} {
			db.QueryRow("SELECT 1 FROM events WHERE dog = ? AND kind = ?", d.ID, kind) // want `loopquery: .* each of dogs`
		}
	}
}

func nested(db *sql.DB, packs []struct{ dogs []dog }) {
	for _, pack := range packs {
		for _, d := range pack.dogs {
			db.QueryRow(byID, d.OwnerID) // want `loopquery: .* each of pack.dogs`
		}
	}
}

func rowsOfOnePage(db *sql.DB, page func(after int) []dog) {
	for after := 0; ; {
		dogs := page(after)
		if len(dogs) == 0 {
			return
		}
		for _, d := range dogs {
			db.QueryRow(byID, d.OwnerID) // want `loopquery: .* each of dogs`
			after = d.ID
		}
	}
}

func retryInsideRows(db *sql.DB, ids []int) {
	for _, id := range ids {
		for attempt := 0; attempt < 3; attempt++ {
			if db.QueryRow(byID, id).Err() == nil { // want `loopquery: .* each of ids`
				break
			}
		}
	}
}

func records(db *sql.DB, r *csv.Reader) error {
	for {
		record, err := r.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		db.QueryRow(byID, record[0]) // want `loopquery`
	}
}

func queue(db *sql.DB, pending []int) {
	for len(pending) > 0 {
		id := pending[0]
		pending = pending[1:]
		db.QueryRow(byID, id) // want `loopquery`
	}
}

func seenSet(db *sql.DB, ids []int) {
	seen := map[int]bool{}
	for _, id := range ids {
		if seen[id] {
			continue
		}
		db.QueryRow(byID, id) // want `loopquery`
		seen[id] = true
	}
}

func untilFound(db *sql.DB, ids []int) bool {
	found := false
	for _, id := range ids {
		if !found && db.QueryRow(byID, id).Err() == nil { // want `loopquery`
			found = true
		}
	}
	return found
}

type querier interface {
	QueryRowContext(ctx context.Context, query string, args ...interface{}) *sql.Row
}

func handleInterface(ctx context.Context, q querier, ids []int) {
	for _, id := range ids {
		q.QueryRowContext(ctx, byID, id) // want `loopquery via querier.QueryRowContext`
	}
}

func onTheCursorsTransaction(db *sql.DB, tx *sql.Tx) {
	rows, _ := tx.Query("SELECT owner_id FROM dogs")
	for rows.Next() {
		var id int
		rows.Scan(&id)
		tx.QueryRow(byID, id) // want `loopquery: .*cursor is still open.*fails or hangs on PostgreSQL and MySQL`
		db.QueryRow(byID, id) // want `loopquery: .*keyed on id; batched`
		ownerOn(tx, id)       // want `loopquery: .*cursor is still open`
	}
}

func ownerOn(tx *sql.Tx, id int) { tx.QueryRow(byID, id) }
