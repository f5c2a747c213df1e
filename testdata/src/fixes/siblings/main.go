// Command siblings has loops whose fixes use a function for many keys that exists, or a getter's condition.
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
)

func main() { harness.Main() }

// add registers a loop over the IDs of the dogs' owners, of which some repeat and some have no row.
func add(name string, loop func(*gorm.DB, []uint) ([]string, error)) bool {
	return harness.Register(harness.Case{Name: name, Counts: [2]int{7, 2}, Batches: 1, Run: func(_ context.Context, e *harness.Env) (any, error) {
		db := gormdb.Open(e)
		var ids []uint
		if err := db.Model(&Dog{}).Where("owner_id IS NOT NULL").Order("id").Pluck("owner_id", &ids).Error; err != nil {
			return nil, err
		}
		return loop(db, ids)
	}})
}
