package main

import (
	"database/sql"
	"errors"
	"fmt"

	"example.com/fixtures/fixes/harness"
)

// The batches of these cases read all the rows of a key, where the queries stopped after a few.
var _ = harness.Register(
	harness.Case{Name: "exists", Run: run(exists), Counts: [2]int{13, 4}, Batches: 3},
	harness.Case{Name: "latest", Run: run(latest), Counts: [2]int{5, 2}, Batches: 1},
	harness.Case{Name: "first in order, in a helper", Run: run(firstDogs), Counts: [2]int{5, 2}, Batches: 1, Dialects: "sqlite mysql"},
	harness.Case{Name: "first N", Run: run(firstN(2)), Counts: [2]int{5, 2}, Batches: 1, Dialects: numbered},
	harness.Case{Name: "negative limit", Run: run(firstN(-1)), Counts: [2]int{5, 2}, Batches: 1, Dialects: "sqlite"},
	harness.Case{Name: "second page", Run: run(secondPage), Counts: [2]int{5, 2}, Batches: 1},
	harness.Case{Name: "summaries by string", Run: run(summariesByCode), Counts: [2]int{13, 4}, Batches: 3},
)

func exists(e *harness.Env) ([]bool, error) {
	db, owners := dbx(e), allOwners(e)
	var answers []bool
	for _, o := range owners {
		var hasDog, walks bool
		if err := db.Get(&hasDog, db.Rebind("SELECT EXISTS(SELECT 1 FROM dogs WHERE owner_id = ? AND age > ?)"), o.ID, 4); err != nil { // assumes: each key has few rows
			return nil, err
		}
		if err := db.Get(&walks, db.Rebind("SELECT NOT EXISTS (SELECT * FROM owner_cars WHERE owner_id = ? LIMIT 1) AS walks"), o.ID); err != nil {
			return nil, err
		}
		var one int
		err := db.Get(&one, db.Rebind("SELECT 1 FROM dogs WHERE owner_id = ? LIMIT 1"), o.ID)
		if err != nil && err != sql.ErrNoRows {
			return nil, err
		}
		answers = append(answers, hasDog, walks, err == nil)
	}
	return answers, nil
}

func latest(e *harness.Env) ([]Dog, error) {
	db, owners := dbx(e), allOwners(e)
	var dogs []Dog
	for _, o := range owners {
		var d Dog
		err := db.Get(&d, db.Rebind("SELECT * FROM dogs WHERE owner_id = ? ORDER BY age DESC LIMIT 1"), o.ID) // assumes: each key has few rows
		if errors.Is(err, sql.ErrNoRows) {
			continue
		} else if err != nil {
			return nil, err
		}
		dogs = append(dogs, d)
	}
	return dogs, nil
}

func firstDog(e *harness.Env, ownerID int64) (name string, err error) {
	err = e.DB.QueryRow("SELECT name FROM dogs WHERE owner_id = ? ORDER BY name", ownerID).Scan(&name)
	return name, err
}

func firstDogs(e *harness.Env) (names []string, err error) {
	for _, o := range allOwners(e) {
		name, err := firstDog(e, o.ID) // assumes: each key has few rows
		if err != nil && err != sql.ErrNoRows {
			return nil, err
		}
		names = append(names, name)
	}
	return names, nil
}

func firstN(n int) func(*harness.Env) ([]string, error) {
	return func(e *harness.Env) ([]string, error) { return youngest(e.DB, allOwners(e), n) }
}

func youngest(db *sql.DB, owners []Owner, n int) ([]string, error) {
	var lines []string
	for _, o := range owners {
		rows, err := db.Query("SELECT name, age * 12 AS months FROM dogs WHERE owner_id = $1 ORDER BY months, id LIMIT $2", o.ID, n)
		if err != nil {
			return nil, err
		}
		for rows.Next() {
			var name string
			var months int
			if err := rows.Scan(&name, &months); err != nil {
				return nil, err
			}
			lines = append(lines, fmt.Sprint(o.ID, name, months))
		}
		rows.Close()
	}
	return lines, nil
}

func secondPage(e *harness.Env) ([][]string, error) {
	db, owners := dbx(e), allOwners(e)
	var pages [][]string
	for _, o := range owners {
		var names []string
		err := db.Select(&names, db.Rebind("SELECT d.name FROM dogs d JOIN owners o ON o.id = d.owner_id WHERE o.id = ? ORDER BY d.name LIMIT 2 OFFSET 1"), o.ID)
		if err != nil {
			return nil, err
		}
		pages = append(pages, names)
	}
	return pages, nil
}

func summariesByCode(e *harness.Env) ([]string, error) {
	db, owners := dbx(e), allOwners(e)
	var lines []string
	for _, o := range owners {
		var toys, youngest int
		if err := db.Get(&toys, db.Rebind("SELECT COUNT(*) FROM dogs d JOIN toys t ON t.dog_id = d.id WHERE owner_code = ?"), o.Code); err != nil {
			return nil, err
		}
		if err := db.Get(&youngest, db.Rebind("SELECT COALESCE(MIN(age), 99) FROM dogs WHERE owner_uid = ?"), o.UID); err != nil { // assumes: each key has few rows
			return nil, err
		}
		oldest := "none"
		err := db.Get(&oldest, db.Rebind("SELECT name FROM dogs WHERE age > ? AND owner_code = ? ORDER BY age DESC LIMIT 1"), 2, o.Code)
		if err != nil && err != sql.ErrNoRows {
			return nil, err
		}
		lines = append(lines, fmt.Sprint(toys, youngest, oldest))
	}
	return lines, nil
}
