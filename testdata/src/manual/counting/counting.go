package counting

import (
	"context"
	"database/sql"
	"testing"

	"github.com/nplusonelint/nplusonelint/querycount"
)

func example(t *testing.T) {
	var counter querycount.Counter
	db, err := counter.Open("sqlite", ":memory:")
	if err != nil {
		t.Fatal(err)
	}
	loadTestData(t, db)

	counter.Reset()
	listDogs(t.Context(), db)
	counter.AssertAtMost(t, 2) // a budget
	counter.AssertNoRepeats(t) // no statement twice from one line
}

func loadTestData(*testing.T, *sql.DB) {}

func listDogs(context.Context, *sql.DB) {}
