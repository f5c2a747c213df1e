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
	Limit   int `db:"-"`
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

var _ = add("never reached", 0, 0, neverReached)

func neverReached(_ context.Context, e *harness.Env, dogs []Dog) (sum int, err error) {
	for _, d := range dogs {
		if d.Age < 1000 {
			continue
		}
		var n int
		if err := e.DB.QueryRow("SELECT COUNT(*) FROM owners").Scan(&n); err != nil {
			log.Fatal(err)
		}
		sum += n
	}
	return sum, nil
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

var _ = add("into a field", 7, 1, intoField)

func intoField(_ context.Context, e *harness.Env, dogs []Dog) ([]Dog, error) {
	for i := range dogs {
		if err := e.DB.QueryRow("SELECT COUNT(*) FROM cars").Scan(&dogs[i].Limit); err != nil {
			return nil, err
		}
	}
	return dogs, nil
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

func twoReads(_ context.Context, e *harness.Env, dogs []Dog) (owners []*Owner, err error) {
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
		if first.Nick != nil {
			*first.Nick += fmt.Sprint(d.ID, toys)
		}
		owners = append(owners, first)
	}
	return owners, nil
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
