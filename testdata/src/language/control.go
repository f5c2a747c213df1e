package language

import (
	"database/sql"
	"iter"
	"maps"
	"slices"

	"example.com/fixtures/language/store"
)

func iterators(db *sql.DB, ids iter.Seq[int], set map[int]bool) {
	for id := range ids {
		db.Exec(remove, id) // want `loopwrite: .*each of ids`
	}
	for id := range maps.Keys(set) {
		db.Exec(remove, id) // want `loopwrite:`
	}
	for id, err := range store.IDs(db) {
		if err != nil {
			return
		}
		db.Exec(remove, id) // want `loopwrite:`
	}
	for id := range slices.Values([]int{1, 2}) {
		db.Exec(remove, id)
	}
}

func branchesInAnIterator(db *sql.DB, ids iter.Seq[int]) {
	for id := range ids {
		if id < 0 {
			continue
		}
		if id == 0 {
			break
		}
		db.Exec(remove, id) // want `loopwrite:`
	}
	for id := range ids {
		defer db.Exec(remove, id) // want `loopwrite:`
	}
	for id := range ids {
		defer func() {
			db.Exec(remove, id) // want `loopwrite:`
		}()
	}
}

func iteratorEndsAfterTheQuery(db *sql.DB, ids iter.Seq[int]) error {
	for id := range ids {
		db.Exec(remove, id)
		break
	}
	for id := range ids {
		if id > 0 {
			db.Exec(remove, id)
			goto last
		}
	}
last:
	for id := range ids {
		if id > 0 {
			_, err := db.Exec(remove, id)
			return err
		}
	}
	return nil
}

func nestedIterators(db *sql.DB, groups iter.Seq[iter.Seq[int]]) {
	for ids := range groups {
		for id := range ids {
			db.Exec(remove, id) // want `loopwrite: .*each of ids`
		}
	}
next:
	for ids := range groups {
		for id := range ids {
			db.Exec(remove, id) // want `loopwrite: .*each of groups`
			continue next
		}
	}
}

func gotoInALoop(db *sql.DB, ids []int) {
	for _, id := range ids {
		if id < 0 {
			goto skip
		}
		db.Exec(remove, id) // want `loopwrite: .*each of ids`
	skip:
	}
	for _, id := range ids {
		if id > 0 {
			db.Exec(remove, id)
			goto done
		}
	}
done:
}

func retryWithGoto(db *sql.DB, id int) {
again:
	if _, err := db.Exec(remove, id); err != nil {
		goto again
	}
}

// A cycle with two entries is no natural loop.
func irreducible(db *sql.DB, n int) {
	if n > 0 {
		goto second
	}
first:
	n--
second:
	if _, err := db.Exec(remove, n); err != nil {
		goto first
	}
}
