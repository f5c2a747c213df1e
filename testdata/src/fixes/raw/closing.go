package main

import (
	"database/sql"
	"fmt"

	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	harness.Case{Name: "comments on removed code", Run: run(commented), Counts: [2]int{5, 2}, Batches: 1, Dialects: marks},
	harness.Case{Name: "bare returns", Run: run(bareReturns), Counts: [2]int{5, 2}, Batches: 1, Dialects: marks},
)

func commented(e *harness.Env) (ids []int64, err error) {
	for _, o := range allOwners(e) { // each owner
		rows, err := e.DB.Query(
			"SELECT id FROM dogs WHERE owner_id = ? ORDER BY id", // the statement
			o.ID, /* the key */
		)
		if err != nil {
			return nil, err
		}
		// always close
		defer rows.Close() // closing
		for rows.Next() {  // each dog
			var id int64
			if err := rows.Scan(&id); err != nil {
				return nil, err
			}
			ids = append(ids, id)
		}

		// check the iteration
		err2 := rows.Err()
		if err2 != nil {
			// a broken cursor
			return nil, err2
		}
	}
	return ids, nil
}

func dogNamesOf(db *sql.DB, id int64) (names []string, err error) {
	rows, err := db.Query("SELECT name FROM dogs WHERE owner_id = ? ORDER BY id", id)
	if err != nil {
		return nil, err
	}
	defer func() { _ = rows.Close() }()
	for rows.Next() {
		var name string
		if err = rows.Scan(&name); err != nil {
			return
		}
		names = append(names, name)
	}
	err = rows.Err()
	return
}

func bareReturns(e *harness.Env) (lines []string, err error) {
	for _, o := range allOwners(e) {
		names, err := dogNamesOf(e.DB, o.ID)
		lines = append(lines, fmt.Sprint(names, err != nil))
	}
	return lines, nil
}
