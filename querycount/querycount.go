// Package querycount counts the statements that a program sends through database/sql, so that
// its tests can catch N+1 queries at run time.
//
//	var counter querycount.Counter
//	db, err := counter.Open("sqlite", ":memory:")
//	// ... load the test's data ...
//	counter.Reset()
//	listDogs(ctx, db)
//	counter.AssertAtMost(t, 2)
//	counter.AssertNoRepeats(t)
//
// Queries and Exec calls count, also those that fail and each run of a prepared statement.
// Preparing, pinging, and beginning or ending a transaction do not.
package querycount

import (
	"fmt"
	"slices"
	"strings"
	"sync"
)

// A Counter records statements. The zero value is ready, and is safe for concurrent use.
type Counter struct {
	mu   sync.Mutex
	sent []record
}

type record struct {
	sql   string
	stack []uintptr
}

// A Statement is one that was sent.
type Statement struct {
	SQL  string
	Site string // file:line of the nearest caller outside database/sql and the known data layers
}

// A Repeat is a shape of statement that one call site sent several times.
type Repeat struct {
	Shape   string // the SQL with ? for each literal, parameter and list of these
	Site    string
	Callers []string // file:line of the calls that led to Site the first time, innermost first
	Count   int
}

func (c *Counter) add(sql string) {
	r := record{sql, callers()}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.sent = append(c.sent, r)
}

func (c *Counter) records() []record {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.Clip(c.sent)
}

// Reset forgets the statements so far.
func (c *Counter) Reset() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.sent = nil
}

// Count returns the number of statements since the last Reset.
func (c *Counter) Count() int { return len(c.records()) }

// Statements returns the statements since the last Reset, in the order in which they ended.
func (c *Counter) Statements() []Statement {
	var statements []Statement
	for _, r := range c.records() {
		statements = append(statements, Statement{r.sql, applicationFrames(r.stack)[0]})
	}
	return statements
}

// Repeats returns the shapes that one site sent more than limit times, the earliest first.
func (c *Counter) Repeats(limit int) []Repeat {
	var repeats []Repeat
	index := map[[2]string]int{}
	for _, r := range c.records() {
		frames := applicationFrames(r.stack)
		key := [2]string{shapeOf(r.sql), frames[0]}
		if _, seen := index[key]; !seen {
			index[key] = len(repeats)
			repeats = append(repeats, Repeat{Shape: key[0], Site: key[1], Callers: frames[1:]})
		}
		repeats[index[key]].Count++
	}
	return slices.DeleteFunc(repeats, func(r Repeat) bool { return r.Count <= limit })
}

// T is the part of testing.TB that the assertions use.
type T interface {
	Helper()
	Error(args ...any)
}

// AssertAtMost fails the test, and lists what was sent, if there were more statements than budget.
func (c *Counter) AssertAtMost(t T, budget int) {
	t.Helper()
	if count := c.Count(); count > budget {
		t.Error(fmt.Sprintf("%d statements were sent, and the budget is %d:", count, budget) + describe(c.Repeats(0)))
	}
}

// AssertNoRepeats fails the test if a call site sent one shape of statement more than once.
func (c *Counter) AssertNoRepeats(t T) {
	t.Helper()
	c.AssertRepeatsAtMost(t, 1)
}

// AssertRepeatsAtMost fails the test if a call site sent one shape of statement more than limit times.
func (c *Counter) AssertRepeatsAtMost(t T, limit int) {
	t.Helper()
	if repeats := c.Repeats(limit); len(repeats) > 0 {
		t.Error("repeated statements:" + describe(repeats))
	}
}

func describe(repeats []Repeat) string {
	var text strings.Builder
	for _, r := range repeats {
		fmt.Fprintf(&text, "\n%s: %d × %s", r.Site, r.Count, r.Shape)
		for _, caller := range r.Callers {
			text.WriteString("\n\tcalled from " + caller)
		}
	}
	return text.String()
}
