package language

import (
	"database/sql"
	"iter"
)

const removeDog = "DELETE FROM dogs WHERE id = ?"

func breaksAllIterators(db *sql.DB, groups iter.Seq[iter.Seq[int]]) {
all:
	for ids := range groups {
		for id := range ids {
			db.Exec(removeDog, id)
			break all
		}
	}
}

func returnsFromAnIterator(db *sql.DB, groups []iter.Seq[int]) {
	for _, ids := range groups {
		for id := range ids {
			db.Exec(removeDog, id)
			return
		}
	}
}

func breaksTheInnerIterator(db *sql.DB, groups []iter.Seq[int]) {
	for _, ids := range groups {
		for id := range ids {
			db.Exec(removeDog, id) // want `loopwrite: .* each of groups`
			break
		}
	}
}

func retriesWithGoto(db *sql.DB, ids []int) {
	for _, id := range ids {
	retry:
		if _, err := db.Exec(removeDog, id); err != nil { // want `loopwrite: .* each of ids`
			goto retry
		}
	}
}
