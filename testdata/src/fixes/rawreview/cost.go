package main

import (
	"database/sql"
	"errors"
	"fmt"

	"example.com/fixtures/fixes/harness"
)

// The batches of these cases read all the rows of a key, where the queries stopped after a few.
var _ = harness.Register(
	harness.Case{Name: "exists", Run: run(exists), Counts: [2]int{9, 3}, Batches: 2},
	harness.Case{Name: "latest", Run: run(latest), Counts: [2]int{5, 2}, Batches: 1},
	harness.Case{Name: "first in order, in a helper", Run: run(firstDogs), Counts: [2]int{5, 2}, Batches: 1, Dialects: "sqlite mysql"},
	harness.Case{Name: "first N", Run: run(youngest), Counts: [2]int{5, 2}, Batches: 1, Dialects: numbered},
)

func exists(e *harness.Env) ([]bool, error) {
	db, owners := dbx(e), allOwners(e)
	var answers []bool
	for _, o := range owners {
		var hasDog bool
		if err := db.Get(&hasDog, db.Rebind("SELECT EXISTS(SELECT 1 FROM dogs WHERE owner_id = ? AND age > ?)"), o.ID, 4); err != nil { // assumes: each key has few rows
			return nil, err
		}
		var one int
		err := db.Get(&one, db.Rebind("SELECT 1 FROM dogs WHERE owner_id = ? LIMIT 1"), o.ID)
		if err != nil && err != sql.ErrNoRows {
			return nil, err
		}
		answers = append(answers, hasDog, err == nil)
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

func youngest(e *harness.Env) ([]string, error) {
	db, owners := e.DB, allOwners(e)
	var lines []string
	for _, o := range owners {
		rows, err := db.Query("SELECT name, age * 12 AS months FROM dogs WHERE owner_id = $1 ORDER BY months, id LIMIT 2", o.ID) // assumes: each key has few rows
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
