package main

import (
	"context"
	"database/sql"

	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(harness.Case{Name: "lazy getter with the handle in the element", Run: lazyCounts, Counts: [2]int{5, 2}, Batches: 1, Dialects: "sqlite mysql"})

type lazyOwner struct {
	db      *sql.DB
	id      int64
	dogs    int
	counted bool
}

func (o *lazyOwner) countDogs() (int, error) {
	if !o.counted {
		if err := o.db.QueryRow("SELECT COUNT(*) FROM dogs WHERE owner_id = ?", o.id).Scan(&o.dogs); err != nil {
			return 0, err
		}
		o.counted = true
	}
	return o.dogs, nil
}

func lazyCounts(ctx context.Context, e *harness.Env) (any, error) {
	rows, err := e.DB.QueryContext(ctx, "SELECT id FROM owners ORDER BY id")
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var owners []*lazyOwner
	for rows.Next() {
		o := &lazyOwner{db: e.DB}
		if err := rows.Scan(&o.id); err != nil {
			return nil, err
		}
		owners = append(owners, o)
	}
	var counts []int
	for _, o := range owners {
		count, err := o.countDogs()
		if err != nil {
			return nil, err
		}
		counts = append(counts, count)
	}
	return counts, rows.Err()
}
