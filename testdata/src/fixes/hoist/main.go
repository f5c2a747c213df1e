// Command hoist holds reads that do not depend on their loop.
package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log"

	"github.com/jmoiron/sqlx"

	"example.com/fixtures/fixes/harness"
)

func main() { harness.Main() }

type Dog struct {
	ID, Age int
	Name    string
}

type Owner struct {
	ID   int
	Name string
	Nick *string
}

func allDogs(ctx context.Context, db *sql.DB) (dogs []Dog, err error) {
	err = sqlx.NewDb(db, "").SelectContext(ctx, &dogs, "SELECT id, age, name FROM dogs ORDER BY id")
	return dogs, err
}

// add registers a case that is given the dogs, and sends so many statements of its own.
func add[T any](name string, before, after int, run func(context.Context, *harness.Env, []Dog) (T, error)) bool {
	harness.Register(harness.Case{Name: name, Counts: [2]int{1 + before, 1 + after}, Run: func(ctx context.Context, e *harness.Env) (any, error) {
		dogs, err := allDogs(ctx, e.DB)
		if err != nil {
			return nil, err
		}
		return run(ctx, e, dogs)
	}})
	return true
}

var _ = add("scan", 7, 1, func(ctx context.Context, e *harness.Env, dogs []Dog) ([]string, error) { return scan(ctx, e.DB, dogs) })

func scan(ctx context.Context, db *sql.DB, dogs []Dog) (lines []string, err error) {
	for _, d := range dogs {
		// The name may be NULL.
		var id int
		var name string
		err := db.QueryRowContext(ctx, `SELECT id, name FROM owners
			ORDER BY id DESC LIMIT 1`).Scan(&id, &name) // the newest
		if err != nil {
			return lines, fmt.Errorf("dog %d: %w", d.ID, err)
		}
		name += d.Name
		lines = append(lines, fmt.Sprint(id, name))
	}
	return lines, nil
}

var _ = add("default for a missing row", 7, 1, withDefault)

func withDefault(_ context.Context, e *harness.Env, dogs []Dog) (names []string, err error) {
	for i := range dogs {
		query := "SELECT name FROM owners WHERE id = 999999"
		row := e.DB.QueryRow(query)
		var name string
		switch err := row.Scan(&name); {
		case errors.Is(err, sql.ErrNoRows):
			name = "nobody"
		case err != nil:
			return nil, err
		}
		names = append(names, name+dogs[i].Name)
	}
	return names, nil
}

var _ = add("rows, changed by each iteration", 7, 1, drained)

func drained(ctx context.Context, e *harness.Env, dogs []Dog) (lists [][]int, err error) {
	for _, d := range dogs {
		rows, err := e.DB.QueryContext(ctx, "SELECT id FROM cars ORDER BY id LIMIT 3")
		if err != nil {
			return nil, err
		}
		defer rows.Close()
		var ids []int
		for rows.Next() {
			var id int
			if err := rows.Scan(&id); err != nil {
				return nil, err
			}
			ids = append(ids, id)
		}
		if err := rows.Err(); err != nil {
			return nil, err
		}
		for i := range ids {
			ids[i] += d.ID
		}
		lists = append(lists, ids)
	}
	return lists, nil
}

var _ = add("two reads, one error variable", 14, 2, twoReads)

func twoReads(_ context.Context, e *harness.Env, dogs []Dog) (lines []string, err error) {
	db := sqlx.NewDb(e.DB, e.Driver)
	for _, d := range dogs {
		first, err := firstOwner(db)
		if err != nil {
			return nil, err
		}
		var toys int
		err = db.Get(&toys, "SELECT COUNT(*) FROM toys")
		if err != nil {
			return nil, err
		}
		lines = append(lines, fmt.Sprint(first.Name, d.ID, toys))
	}
	return lines, nil
}

func firstOwner(db *sqlx.DB) (*Owner, error) {
	var o Owner
	if err := db.Get(&o, "SELECT id, name, nick FROM owners ORDER BY id LIMIT 1"); err != nil {
		log.Print("no first owner: ", err)
		return nil, fmt.Errorf("first owner: %w", err)
	}
	return &o, nil
}

type counter interface {
	Count() (int, error)
}

type carStore struct{ db *sql.DB }

func (s *carStore) Count() (n int, err error) {
	err = s.db.QueryRow("SELECT COUNT(*) FROM cars").Scan(&n)
	return n, err
}

var _ = add("interface, in nested loops", 49, 1, func(_ context.Context, e *harness.Env, dogs []Dog) (int, error) {
	return pairs(&carStore{e.DB}, dogs[:min(len(dogs), 7)])
})

func pairs(cars counter, dogs []Dog) (int, error) {
	sum := 0
	for _, a := range dogs {
		for _, b := range dogs {
			n, err := cars.Count()
			if err != nil {
				log.Print(err)
			}
			sum += n * a.Age * b.ID
		}
	}
	return sum, nil
}

var _ = add("operand", 7, 1, operand)

func operand(_ context.Context, e *harness.Env, dogs []Dog) (int, error) {
	sum := 0
	for _, d := range dogs {
		sum += d.Age * getToyCount(e.DB)
	}
	return sum, nil
}

func getToyCount(db *sql.DB) int {
	var n int
	if err := db.QueryRow("SELECT COUNT(*) FROM toys").Scan(&n); err != nil {
		panic(err)
	}
	return n
}

var _ = add("no elements, and a read that would fail", 0, 0, func(_ context.Context, e *harness.Env, _ []Dog) (string, error) {
	return joined(e.DB, nil, true)
})

var _ = add("switched off, and a read that would fail", 0, 0, func(_ context.Context, e *harness.Env, dogs []Dog) (string, error) {
	return joined(e.DB, dogs, false)
})

var _ = add("no row", 1, 1, func(_ context.Context, e *harness.Env, dogs []Dog) (bool, error) {
	_, err := joined(e.DB, dogs, true)
	return errors.Is(err, sql.ErrNoRows), nil
})

func joined(db *sql.DB, dogs []Dog, withOwner bool) (string, error) {
	text := ""
	for i := 0; i < len(dogs); i++ {
		if withOwner {
			name, err := nobodysName(db)
			if err != nil {
				return "", err
			}
			text += name
		}
	}
	name := "dogs: "
	return fmt.Sprint(name, text), nil
}

func nobodysName(db *sql.DB) (name string, err error) {
	err = db.QueryRow("SELECT name FROM owners WHERE id = 999999").Scan(&name)
	return name, err
}

var _ = add("an error variable that the iteration goes on with", 7, 1, parsed)

func parsed(_ context.Context, e *harness.Env, dogs []Dog) ([]int, error) {
	cars := &carStore{e.DB}
	var sums []int
	for _, d := range dogs {
		n, err := cars.Count()
		if err != nil {
			return nil, err
		}
		var age int
		if _, err = fmt.Sscan(fmt.Sprint(d.Age), &age); err != nil {
			return nil, err
		}
		sums = append(sums, n+age)
	}
	return append(sums, 0), nil
}
