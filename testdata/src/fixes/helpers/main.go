// Command helpers shows what becomes of a helper, by who its callers are, and of the checks on an error.
package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/jmoiron/sqlx"

	"example.com/fixtures/fixes/harness"
)

func main() { harness.Main() }

type Owner struct {
	ID   int64
	Name string
}

type Dog struct {
	ID, OwnerID int64
	Name        string
}

func add[T any](name string, before, after int, run func(*sqlx.DB, []Dog) (T, error)) bool {
	return harness.Register(harness.Case{Name: name, Counts: [2]int{before, after}, Batches: after,
		Run: func(ctx context.Context, e *harness.Env) (result any, err error) {
			defer func() {
				if panicked := recover(); panicked != nil {
					err = fmt.Errorf("panic: %v", panicked)
				}
			}()
			db := sqlx.NewDb(e.DB, e.Driver)
			var dogs []Dog
			if err := db.Select(&dogs, "SELECT id, name, owner_id AS ownerid FROM dogs WHERE owner_id IS NOT NULL ORDER BY id"); err != nil {
				return nil, err
			}
			return run(db, dogs)
		}})
}

var _ = []bool{
	add("a helper with one caller", 19, 3, labels),
	add("the first of a helper's two loops", 13, 3, badges),
	add("the second of them", 13, 3, badgeCount),
	add("a helper with a loop of its own", 13, 2, packs),
	add("that helper's other caller", 8, 2, onePack),
	add("a helper that other code calls", 13, 3, tags),
	add("that other code", 3, 3, firstTag),
	add("that helper's caller with no leader", 2, 3, packWithoutLeader),
	add("an error that a deferred function takes back", 7, 2, namesSoFar),
	add("a parameter that is called key", 7, 2, namesByKey),
	add("must", 7, 2, namesOrPanic),
	add("an error that is known by its type", 7, 2, namesOrNobody),
	add("two reads by the same keys", 13, 3, toyFigures),
}

type errNoOwner struct{ id int64 }

func (e errNoOwner) Error() string { return fmt.Sprint("no owner ", e.id) }

func isNoOwner(err error) bool { return errors.As(err, &errNoOwner{}) }

func must(err error) {
	if err != nil {
		panic(err)
	}
}
