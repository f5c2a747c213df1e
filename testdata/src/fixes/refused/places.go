package refused

import (
	"database/sql"
	"errors"
	"slices"

	"github.com/jmoiron/sqlx"
	"github.com/samber/lo"
)

func nameOrEmpty(db *sql.DB, id int64) (name string) {
	db.QueryRow(byID, id).Scan(&name)
	return name
}

func deferred(db *sql.DB, ids []int64) {
	for _, id := range ids {
		defer nameOrEmpty(db, id) // refused: query-nested
	}
}

func inRangeOverNumber(db *sql.DB, ids []int64) {
	for _, id := range ids {
		for range 2 {
			var name string
			db.QueryRow(byID, id).Scan(&name) // refused: query-in-inner-range
		}
	}
}

func inCondition(db *sql.DB, ids []int64) {
	for i := 0; i < len(ids) && nameOrEmpty(db, ids[i]) != ""; i++ { // refused: query-in-loop-header
	}
}

func throughVariable(db *sql.DB, ids []int64) {
	read := nameOrEmpty
	for _, id := range ids {
		read(db, id) // refused: call-of-function-value
	}
}

var shared *sql.DB

func nameFromShared(id int64, _ int) string { return nameOrEmpty(shared, id) }

func passedToMap(ids []int64) []string {
	return lo.Map(ids, nameFromShared) // refused: query-in-function-value
}

func nameByValue(db *sql.DB, id int64) string {
	read := nameOrEmpty
	return read(db, id)
}

func helperUsesValue(db *sql.DB, ids []int64) {
	for _, id := range ids {
		nameByValue(db, id) // refused: helper-has-no-batch
	}
}

func innerListIsComputed(db *sql.DB, dogs []*Dog) {
	for _, d := range dogs {
		for _, id := range slices.Repeat([]int64{1}, 2) {
			var name string
			db.QueryRow(byID, d.OwnerID+id).Scan(&name) // refused: inner-list-not-ahead
		}
	}
}

var offsets = []int64{1, 2}

var errNoName = errors.New("no name")

func bothNamed(tx *sql.Tx, d *Dog) error {
	for _, id := range offsets {
		var name string
		if err := tx.QueryRow(numbered, d.OwnerID+id).Scan(&name); err != nil {
			panic(err)
		}
		if name == "" {
			return errNoName
		}
	}
	return nil
}

func helperLoopGivesUp(tx *sql.Tx, dogs []*Dog) {
	for _, d := range dogs {
		_ = bothNamed(tx, d) // refused: helper-loop-returns-own-error
	}
}

func keyOnlyLooksToVary(db *sqlx.DB, names []string, boss int64) {
	for i := range names {
		key := boss
		db.Get(&names[i], byID, key) // refused: no-argument-varies
	}
}

func namedQuery(db *sqlx.DB, dogs []Dog) {
	for _, d := range dogs {
		db.NamedQuery("SELECT name FROM owners WHERE id = :ownerid", d) // refused: library-call-has-no-fix
	}
}
