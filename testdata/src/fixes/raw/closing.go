package main

import (
	"database/sql"
	"errors"
	"fmt"

	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	harness.Case{Name: "comments on removed code", Run: run(commented), Counts: [2]int{5, 2}, Batches: 1, Dialects: marks},
	harness.Case{Name: "a function checks errors", Run: run(checkedByFunction), Counts: [2]int{5, 2}, Batches: 1, Dialects: marks},
	harness.Case{Name: "bare returns", Run: run(bareReturns), Counts: [2]int{9, 3}, Batches: 2, Dialects: marks},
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

func checkErr(err error) {
	if err != nil {
		panic(err)
	}
}

func checkedByFunction(e *harness.Env) (ids []int64, err error) {
	for _, o := range allOwners(e) {
		rows, err := e.DB.Query("SELECT id FROM dogs WHERE owner_id = ? ORDER BY id", o.ID)
		checkErr(err)
		for rows.Next() {
			var id int64
			checkErr(rows.Scan(&id))
			ids = append(ids, id)
		}
		checkErr(rows.Err())
		checkErr(rows.Close())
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

// nicksOf forgets the error for a NULL, since Err overwrites it.
func nicksOf(db *sql.DB, id int64) (nicks []string, err error) {
	rows, err := db.Query("SELECT nick FROM owners WHERE id = ?", id)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, rows.Close()) }()
	for rows.Next() {
		var nick string
		if err = rows.Scan(&nick); err != nil {
			continue
		}
		nicks = append(nicks, nick)
	}
	if err = rows.Err(); err != nil {
		return nil, err
	}
	return
}

func bareReturns(e *harness.Env) (lines []string, err error) {
	for _, o := range allOwners(e) {
		names, err := dogNamesOf(e.DB, o.ID)
		lines = append(lines, fmt.Sprint(names, err != nil))
		nicks, err := nicksOf(e.DB, o.ID)
		lines = append(lines, fmt.Sprint(nicks, err != nil))
	}
	return lines, nil
}
