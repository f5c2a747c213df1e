// Package invariant holds reads that do not depend on the element.
package invariant

import (
	"database/sql"
	"time"
)

const feeOf = "SELECT fee FROM prices WHERE name = ?"

type store struct {
	db    *sql.DB
	calls int
}

func (s *store) fee(kind string, _ int) *sql.Row { return s.db.QueryRow(feeOf, kind) }

func (s *store) feeNow() *sql.Row { return s.db.QueryRow(feeOf, time.Now()) }

func (s *store) nextFee() *sql.Row {
	s.calls++
	return s.db.QueryRow(feeOf, s.calls)
}

func same(s *store, dogs []int, kind func() string) {
	wanted := kind()
	for _, dog := range dogs {
		var fee int
		s.db.QueryRow(feeOf, wanted).Scan(&fee) // want `^invariant: s.db.QueryRow runs the same query for each of dogs \(line 27\); run it once before the loop$ via sql.DB.QueryRow`
		s.fee(wanted, dog)                      // want `invariant`
	}
}

func notProvablyTheSame(s *store, dogs []int, kind func() string) {
	previous := 0
	for _, dog := range dogs {
		s.db.QueryRow(feeOf, kind())   // want `loopquery`
		s.db.QueryRow(feeOf, previous) // want `loopquery`
		s.feeNow()                     // want `loopquery`
		s.nextFee()                    // want `loopquery`
		name := "walk"
		if dog > 3 {
			name = "run"
		}
		s.db.QueryRow(feeOf, name) // want `loopquery`
		previous = dog
	}
}

func answersDiffer(db *sql.DB, dogs []int) {
	for _, dog := range dogs {
		db.QueryRow("SELECT nextval('ids')")
		db.Exec("UPDATE totals SET n = n + ?", dog) // want `loopwrite`
		db.QueryRow("SELECT n FROM totals")
		db.QueryRow(feeOf, "walk") // want `invariant`
	}
}
