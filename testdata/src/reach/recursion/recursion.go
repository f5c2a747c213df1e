// Package recursion holds queries that repeat through recursion, and batches of one.
package recursion

import "database/sql"

func children(db *sql.DB, id int) (ids []int) {
	rows, _ := db.Query("SELECT id FROM nodes WHERE parent = ?", id)
	for rows.Next() {
		rows.Scan(&id)
		ids = append(ids, id)
	}
	return ids
}

func descend(db *sql.DB, id int) {
	for _, child := range children(db, id) {
		descend(db, child) // want `loopquery: descend runs one query for each row`
	}
}

func even(db *sql.DB, ids []int) {
	for _, id := range ids {
		odd(db, id) // want `loopquery`
	}
}

func odd(db *sql.DB, id int) { even(db, children(db, id)) }

func byClosure(db *sql.DB) {
	var visit func(id int)
	visit = func(id int) {
		for _, child := range children(db, id) {
			visit(child) // want `loopquery`
		}
	}
	visit(0)
}

func byIDs(db *sql.DB, ids []int) { db.Query("SELECT * FROM nodes WHERE id = ANY($1)", ids) }

func byID(db *sql.DB, id int) { byIDs(db, []int{id}) }

func batchesOfOne(db *sql.DB, ids []int) {
	byIDs(db, ids)
	for _, id := range ids {
		byID(db, id)         // want `loopquery`
		byIDs(db, []int{id}) // want `loopquery`
	}
}

func byLevel(db *sql.DB, level []int, next func([]int) []int) {
	for len(level) > 0 {
		byIDs(db, level)
		level = next(level)
	}
}
