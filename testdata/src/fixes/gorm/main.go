// The program's loops all get GORM's safe fix.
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

// over makes a case of a loop over all the rows of a table.
func over[T any](name string, before, after int, loop func(context.Context, *gorm.DB, []T) (any, error)) harness.Case {
	return harness.Case{Name: name, Counts: [2]int{before, after}, Batches: after - 1,
		Run: func(ctx context.Context, e *harness.Env) (any, error) {
			db := gormdb.Open(e)
			var parents []T
			if err := db.Order("id").Find(&parents).Error; err != nil {
				return nil, err
			}
			return loop(ctx, db, parents)
		}}
}

func huge(c harness.Case) harness.Case {
	c.Huge = true
	return c
}
