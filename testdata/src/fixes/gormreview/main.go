// The program's loops get GORM's review fixes, or the safe one where those must stand back.
package main

import (
	"context"

	"gorm.io/gorm"

	"example.com/fixtures/fixes/gormdb"
	"example.com/fixtures/fixes/harness"
)

type (
	Owner = gormdb.Owner
	Dog   = gormdb.Dog
	Car   = gormdb.Car
	Toy   = gormdb.Toy
)

func main() { harness.Main() }

func reads(name string, before, after int, run func(*gorm.DB) (any, error)) harness.Case {
	return harness.Case{Name: name, Counts: [2]int{before, after}, Batches: 1,
		Run: func(_ context.Context, e *harness.Env) (any, error) { return run(gormdb.Open(e)) }}
}

func writes(name string, before, after int, run func(*gorm.DB) (any, error)) harness.Case {
	c := reads(name, before, after, run)
	c.Writes = true
	return c
}
