package main

import (
	"database/sql"
	"errors"
	"fmt"

	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	harness.Case{Name: "summary screen", Run: run(summaryScreen), Counts: [2]int{15, 3}, Batches: 2, Dialects: marks},
	harness.Case{Name: "several aggregates", Run: run(severalAggregates), Counts: [2]int{8, 2}, Batches: 1},
	harness.Case{Name: "sum of no rows", Run: run(sumOfNothing), Counts: [2]int{3, 2}, Batches: 1},
	harness.Case{Name: "default for no rows", Run: run(defaultForNothing), Counts: [2]int{5, 2}, Batches: 1, Dialects: numbered},
	harness.Case{Name: "groups", Run: run(groups), Counts: [2]int{5, 2}, Batches: 1},
)

func summaryScreen(e *harness.Env) ([]string, error) {
	dogs := allDogs(e)
	var lines []string
	for _, d := range dogs {
		var name string
		query := "SELECT name FROM owners WHERE id = ?"
		if err := e.DB.QueryRow(query, d.OwnerID).Scan(&name); err != nil && !errors.Is(err, sql.ErrNoRows) {
			return lines, err
		}
		toys := -1
		query = "SELECT COUNT(*) FROM toys WHERE dog_id = ?"
		if err := e.DB.QueryRow(query, d.ID).Scan(&toys); err != nil {
			return lines, err
		}
		lines = append(lines, fmt.Sprint(name, toys))
	}
	return lines, nil
}

func severalAggregates(e *harness.Env) ([]any, error) {
	db, dogs := dbx(e), allDogs(e)
	var all []any
	for _, d := range dogs {
		var count, total int
		var lowest sql.NullInt64
		var last *string
		row := db.QueryRow(db.Rebind("SELECT COUNT(price), COALESCE(SUM(price), 0), MIN(price), MAX(name) FROM toys WHERE dog_id = ?"), d.ID)
		if err := row.Scan(&count, &total, &lowest, &last); err != nil {
			return all, err
		}
		all = append(all, count, total, lowest, last)
	}
	return all, nil
}

// The sum is NULL for Charlie, which does not scan.
func sumOfNothing(e *harness.Env) ([]int, error) {
	db, owners := dbx(e), allOwners(e)
	var sums []int
	for _, o := range owners {
		var sum int
		if err := db.Get(&sum, db.Rebind("SELECT SUM(age) FROM dogs WHERE owner_id = ?"), o.ID); err != nil {
			return sums, fmt.Errorf("owner %d: NULL: %t", o.ID, err != sql.ErrNoRows)
		}
		sums = append(sums, sum)
	}
	return sums, nil
}

type stats struct {
	Oldest int
	Young  int
}

func defaultForNothing(e *harness.Env) ([]stats, error) {
	db, owners := dbx(e), allOwners(e)
	var all []stats
	for _, o := range owners {
		var s stats
		err := db.Get(&s, `SELECT COALESCE(MAX(d.age), -1) AS oldest, COUNT(CASE WHEN d.age < $2 THEN 1 END) + 1 AS young
			FROM dogs d LEFT JOIN toys t ON t.dog_id = d.id WHERE d.owner_id = $1`, o.ID, 5)
		if err != nil {
			return all, err
		}
		all = append(all, s)
	}
	return all, nil
}

type toyCount struct {
	Name string
	Toys int
}

func groups(e *harness.Env) ([][]toyCount, error) {
	db, owners := dbx(e), allOwners(e)
	var all [][]toyCount
	for _, o := range owners {
		var counts []toyCount
		err := db.Select(&counts, db.Rebind(`SELECT d.name, COUNT(t.id) AS toys FROM dogs d LEFT JOIN toys t ON t.dog_id = d.id
			WHERE d.owner_id = ? GROUP BY d.name HAVING COUNT(t.id) < ? ORDER BY toys DESC, d.name`), o.ID, 3)
		if err != nil {
			return nil, err
		}
		all = append(all, counts)
	}
	return all, nil
}
