// Package harness runs a fixture program's cases on every data set and prints the outcomes as
// JSON. The differential test builds such a program before and after the fixes.
package harness

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"strings"
	"time"
)

// A Case is a function with N+1 loops, all of which must get a fix.
type Case struct {
	Name string
	Run  func(context.Context, *Env) (any, error)

	Counts   [2]int // statements before and after, on the scenario data
	Batches  int    // how many statements the fixed code sends for each chunk of keys
	Huge     bool   // also run with more keys than a statement may have parameters
	Writes   bool   // compare the tables too, and install the data again afterwards
	Dialects string // those that can run it, separated by spaces; "" for all
}

var cases []Case

// Register adds cases. Its result lets a file call it in a variable declaration.
func Register(more ...Case) bool {
	cases = append(cases, more...)
	return true
}

type outcome struct {
	Case, Data       string
	Result           json.RawMessage
	Error, Tables    string
	Statements       int
	Parents, Batches int
	Counts           [2]int
}

// A batched query has the key as one more column, and scans into a type of its own.
var scanDetail = regexp.MustCompile(`nplusonelint_\d+|column index \d+|dest\[\d+\]|\d+ destination arguments in Scan, not \d+| in \*(\[\])?main\.\w+`)

// Main is the whole of a fixture's main function.
func Main() {
	dialect, dsn := flag.String("dialect", "sqlite", "sqlite, postgres or mysql"), flag.String("dsn", "", "of the server")
	timed := flag.Bool("time", false, "print times instead of outcomes")
	flag.Parse()
	out := os.Stdout
	os.Stdout = os.Stderr // the cases may print
	var printed any
	var err error
	if *timed {
		printed, err = timeAll(context.Background(), *dialect, *dsn)
	} else {
		printed, err = runAll(context.Background(), *dialect, *dsn)
	}
	if err == nil {
		err = json.NewEncoder(out).Encode(printed)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func runAll(ctx context.Context, dialect, dsn string) (outcomes []outcome, err error) {
	e, drop, err := open(ctx, dialect, dsn)
	if err != nil {
		return nil, err
	}
	defer drop()
	for _, data := range dataSets() {
		installed := false
		for _, c := range cases {
			if data.huge && !c.Huge || c.Dialects != "" && !strings.Contains(c.Dialects, dialect) {
				continue
			}
			if !installed {
				if err := data.install(ctx, e); err != nil {
					return nil, fmt.Errorf("installing %s: %w", data.name, err)
				}
			}
			o, err := runCase(ctx, e, c)
			if err != nil {
				return nil, fmt.Errorf("%s on %s: %w", c.Name, data.name, err)
			}
			o.Data, o.Parents = data.name, max(len(data.tables["owners"]), len(data.tables["dogs"]))
			outcomes, installed = append(outcomes, o), !c.Writes
		}
	}
	return outcomes, nil
}

func runCase(ctx context.Context, e *Env, c Case) (o outcome, err error) {
	ctx, cancel := context.WithTimeout(ctx, 5*time.Minute)
	defer cancel()
	o = outcome{Case: c.Name, Batches: c.Batches, Counts: c.Counts}
	e.reset()
	result, failure := recovering(ctx, e, c)
	if failure != nil {
		o.Error = scanDetail.ReplaceAllString(failure.Error(), "")
	}
	o.Statements = e.statements()
	if inUse := e.DB.Stats().InUse; inUse > 0 && failure == nil {
		return o, fmt.Errorf("%d connections are left in use", inUse)
	}
	if o.Result, err = json.Marshal(result); err == nil && c.Writes {
		o.Tables, err = dump(ctx, e)
	}
	return o, err
}

func recovering(ctx context.Context, e *Env, c Case) (result any, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	return c.Run(ctx, e)
}
