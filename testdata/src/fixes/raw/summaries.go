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
	harness.Case{Name: "exists", Run: run(exists), Counts: [2]int{13, 4}, Batches: 3},
	harness.Case{Name: "groups", Run: run(groups), Counts: [2]int{5, 2}, Batches: 1},
	harness.Case{Name: "latest", Run: run(latest), Counts: [2]int{5, 2}, Batches: 1},
	harness.Case{Name: "first N", Run: run(firstN(2)), Counts: [2]int{5, 2}, Batches: 1, Dialects: numbered},
	harness.Case{Name: "negative limit", Run: run(firstN(-1)), Counts: [2]int{5, 2}, Batches: 1, Dialects: "sqlite"},
	harness.Case{Name: "second page", Run: run(secondPage), Counts: [2]int{5, 2}, Batches: 1},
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

func exists(e *harness.Env) ([]bool, error) {
	db, owners := dbx(e), allOwners(e)
	var answers []bool
	for _, o := range owners {
		var hasDog, walks bool
		if err := db.Get(&hasDog, db.Rebind("SELECT EXISTS(SELECT 1 FROM dogs WHERE owner_id = ? AND age > ?)"), o.ID, 4); err != nil {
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

func latest(e *harness.Env) ([]Dog, error) {
	db, owners := dbx(e), allOwners(e)
	var dogs []Dog
	for _, o := range owners {
		var d Dog
		err := db.Get(&d, db.Rebind("SELECT * FROM dogs WHERE owner_id = ? ORDER BY age DESC LIMIT 1"), o.ID)
		if errors.Is(err, sql.ErrNoRows) {
			continue
		} else if err != nil {
			return nil, err
		}
		dogs = append(dogs, d)
	}
	return dogs, nil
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
