// The program runs every case on every data set and prints the outcomes as JSON. The differential
// test builds it before and after the fixes. To add cases, add a file that calls register.
package main

import (
	"context"
	"encoding/json"
	"flag"
	"log"
	"os"
	"regexp"
)

// A testCase is a function with N+1 loops, all of which must get a fix.
type testCase struct {
	name    string
	run     func(context.Context, *env) (any, error)
	batches int    // how many queries its loops hold
	counts  [2]int // statements before and after on the scenario data, the parents' query included
	huge    bool   // also run with more keys than a statement may have parameters
}

var cases []testCase

func register(more ...testCase) bool {
	cases = append(cases, more...)
	return true
}

type outcome struct {
	Case, Data       string
	Result           any
	Error            string
	Statements       int
	Parents, Batches int
	Counts           [2]int
}

// The batched query has the key as one more column.
var columnIndex = regexp.MustCompile(`column index \d+|\d+ destination arguments in Scan, not \d+| in \*main\.\w+`)

func main() {
	driver, dsn := flag.String("driver", "sqlite", "driver name"), flag.String("dsn", ":memory:", "data source")
	flag.Parse()
	ctx := context.Background()
	e, err := open(*driver, *dsn)
	if err != nil {
		log.Fatal(err)
	}
	var outcomes []outcome
	for _, data := range dataSets() {
		if err := data.install(ctx, e.db); err != nil {
			log.Fatal(err)
		}
		for _, c := range cases {
			if data.huge && !c.huge {
				continue
			}
			e.statements = 0
			if e.dogs, err = allDogs(ctx, e.db); err != nil {
				log.Fatal(err)
			}
			o := outcome{Case: c.name, Data: data.name, Parents: len(e.dogs), Batches: c.batches, Counts: c.counts}
			if o.Result, err = c.run(ctx, e); err != nil {
				o.Error = columnIndex.ReplaceAllString(err.Error(), "")
			}
			o.Statements = e.statements
			outcomes = append(outcomes, o)
		}
	}
	if err := json.NewEncoder(os.Stdout).Encode(outcomes); err != nil {
		log.Fatal(err)
	}
}
