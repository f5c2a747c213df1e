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
	harness.Case{Name: "summary into a struct", Run: run(filtered), Counts: [2]int{5, 2}, Batches: 1, Dialects: numbered},
	harness.Case{Name: "summary into nullable fields", Run: run(nullableTotals), Counts: [2]int{5, 2}, Batches: 1},
	harness.Case{Name: "exists by id", Run: run(ownerExists), Counts: [2]int{8, 2}, Batches: 1},
	harness.Case{Name: "min of two columns", Run: run(twoArguments), Counts: [2]int{8, 2}, Batches: 1, Dialects: "sqlite"},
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
		if err := e.DB.QueryRow("SELECT COUNT(*) FROM toys WHERE dog_id = ?", d.ID).Scan(&toys); err != nil {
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

type stats struct {
	Oldest int
	Young  int
}

func filtered(e *harness.Env) (all []stats, _ error) {
	db := dbx(e)
	for _, o := range allOwners(e) {
		var s stats
		err := db.Get(&s, "SELECT COALESCE(MAX(age), 0) AS oldest, COUNT(*) FILTER (WHERE age < $2) AS young FROM dogs WHERE owner_id = $1", o.ID, 5)
		if err != nil {
			return nil, err
		}
		all = append(all, s)
	}
	return all, nil
}

type totals struct{ Dogs, Years sql.NullInt64 }

// For an owner without dogs the count is a valid 0, and the sum is NULL.
func nullableTotals(e *harness.Env) (all []totals, _ error) {
	db := dbx(e)
	for _, o := range allOwners(e) {
		var t totals
		if err := db.QueryRow(db.Rebind("SELECT COUNT(*), SUM(age) FROM dogs WHERE owner_id = ?"), o.ID).Scan(&t.Dogs, &t.Years); err != nil {
			return nil, err
		}
		all = append(all, t)
	}
	return all, nil
}

func ownerExists(e *harness.Env) (answers []bool, _ error) {
	db := dbx(e)
	for _, d := range allDogs(e) {
		var exists bool
		if err := db.Get(&exists, db.Rebind("SELECT EXISTS (SELECT 1 FROM owners WHERE id = ?)"), d.OwnerID); err != nil {
			return nil, err
		}
		answers = append(answers, exists)
	}
	return answers, nil
}

// With two arguments min is no aggregate, so a key may have no row.
func twoArguments(e *harness.Env) (lines []string, _ error) {
	for _, d := range allDogs(e) {
		var least sql.NullInt64
		err := e.DB.QueryRow("SELECT min(id, 2) FROM owners WHERE id = ?", d.OwnerID).Scan(&least)
		if err != nil && !errors.Is(err, sql.ErrNoRows) {
			return nil, err
		}
		lines = append(lines, fmt.Sprint(least, err))
	}
	return lines, nil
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
			WHERE d.owner_id = ? GROUP BY d.name HAVING COUNT(t.id) < 3 ORDER BY toys DESC, d.name`), o.ID)
		if err != nil {
			return nil, err
		}
		all = append(all, counts)
	}
	return all, nil
}
