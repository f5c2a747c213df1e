// Command helpersreview has fixes that need a review in any case, for their keys are strings. They leave out
// code that nobody would write, and name what they assume in its place.
package main

import (
	"context"
	"slices"

	"github.com/jmoiron/sqlx"

	"example.com/fixtures/fixes/harness"
)

func main() { harness.Main() }

type Owner struct {
	ID   int64
	Code string
}

type Dog struct {
	ID   int64
	Name string
	Age  *int
}

func add[T any](name string, before, after int, run func(*sqlx.DB, []*Owner) (T, error)) bool {
	return harness.Register(harness.Case{Name: name, Counts: [2]int{before, after}, Batches: after,
		Run: func(ctx context.Context, e *harness.Env) (any, error) {
			db := sqlx.NewDb(e.DB, e.Driver)
			var owners []*Owner
			if err := db.Select(&owners, "SELECT id, code FROM owners ORDER BY id"); err != nil {
				return nil, err
			}
			return run(db, owners)
		}})
}

var _ = []bool{
	add("no test for nil, and no copy", 9, 3, homes),
	add("a loop that expects a nil", 5, 2, checkedCounts),
	add("a search", 3, 2, firstWithoutDog),
	add("a write to another table, in a function literal", 9, 6, func(db *sqlx.DB, owners []*Owner) (int, error) {
		return countAndTouch(db, owners[:min(len(owners), 4)])
	}),
}

type home struct {
	Namesakes int
	Dogs      []*Dog
}

func homeOf(db *sqlx.DB, o *Owner) (home, error) {
	var namesakes int
	if err := db.Get(&namesakes, db.Rebind("SELECT COUNT(*) FROM owners WHERE code = ?"), o.Code); err != nil {
		return home{}, err
	}
	var dogs []*Dog
	if err := db.Select(&dogs, db.Rebind("SELECT id, name, age FROM dogs WHERE owner_id = ? ORDER BY id"), o.ID); err != nil {
		return home{}, err
	}
	return home{namesakes, dogs}, nil
}

func homes(db *sqlx.DB, owners []*Owner) ([]home, error) {
	var all []home
	for _, o := range owners {
		h, err := homeOf(db, o) // assumes: no element is nil
		if err != nil {
			return nil, err
		}
		all = append(all, h)
	}
	return all, nil
}

func require(o *Owner) error {
	if o == nil {
		return context.Canceled
	}
	return nil
}

func checkedCounts(db *sqlx.DB, owners []*Owner) ([]int, error) {
	var counts []int
	for _, o := range append(slices.Clone(owners), nil) {
		if err := require(o); err != nil {
			return counts, err
		}
		var count int
		if err := db.Get(&count, db.Rebind("SELECT COUNT(*) FROM owners WHERE code = ?"), o.Code); err != nil {
			return nil, err
		}
		counts = append(counts, count)
	}
	return counts, nil
}

func firstWithoutDog(db *sqlx.DB, owners []*Owner) (int64, error) {
	for _, o := range owners {
		var count int
		if err := db.Get(&count, db.Rebind("SELECT COUNT(*) FROM dogs WHERE owner_id = ?"), o.ID); err != nil { // assumes: every row can be read
			return 0, err
		}
		if count == 0 {
			return o.ID, nil
		}
	}
	return 0, nil
}

var countAndTouch = func(db *sqlx.DB, owners []*Owner) (int, error) {
	total := 0
	for _, o := range owners {
		var count int
		if err := db.Get(&count, db.Rebind("SELECT COUNT(*) FROM dogs WHERE owner_id = ?"), o.ID); err != nil { // assumes: no trigger
			return 0, err
		}
		total += count
		//nolint:nplusonelint // it is here for the read
		if _, err := db.Exec(db.Rebind("UPDATE cars SET name = name WHERE id = ?"), o.ID); err != nil {
			return 0, err
		}
	}
	return total, nil
}
