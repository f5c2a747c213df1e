package querycount_test

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"fmt"
	"io"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/nplusonelint/nplusonelint/querycount"
)

// The differential tests of the fixes run the counter on three real drivers. These stand for the
// two ends: a driver with only the required methods, and one that declines statements with arguments.
type (
	minimalDriver struct{ declines bool }
	minimalConn   struct{}
	decliningConn struct{ minimalConn }
	minimalStmt   struct{}
	noRows        struct{}
)

func (d minimalDriver) Open(string) (driver.Conn, error) {
	if d.declines {
		return decliningConn{}, nil
	}
	return minimalConn{}, nil
}

func (minimalConn) Prepare(string) (driver.Stmt, error)        { return minimalStmt{}, nil }
func (minimalConn) Close() error                               { return nil }
func (minimalConn) Begin() (driver.Tx, error)                  { return minimalConn{}, nil }
func (minimalConn) Commit() error                              { return nil }
func (minimalConn) Rollback() error                            { return nil }
func (minimalStmt) Close() error                               { return nil }
func (minimalStmt) NumInput() int                              { return -1 }
func (minimalStmt) Exec([]driver.Value) (driver.Result, error) { return driver.ResultNoRows, nil }
func (minimalStmt) Query([]driver.Value) (driver.Rows, error)  { return noRows{}, nil }
func (noRows) Columns() []string                               { return nil }
func (noRows) Close() error                                    { return nil }
func (noRows) Next([]driver.Value) error                       { return io.EOF }

func (decliningConn) ExecContext(_ context.Context, _ string, args []driver.NamedValue) (driver.Result, error) {
	if len(args) > 0 {
		return nil, driver.ErrSkip
	}
	return driver.ResultNoRows, nil
}

var register = sync.OnceFunc(func() {
	sql.Register("minimal", minimalDriver{})
	sql.Register("declining", minimalDriver{declines: true})
})

func open(t *testing.T, name string) (*querycount.Counter, *sql.DB) {
	t.Helper()
	register()
	counter := new(querycount.Counter)
	db, err := counter.Open(name, "")
	check(t, err)
	t.Cleanup(func() { check(t, db.Close()) })
	return counter, db
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

type failures []string

func (*failures) Helper()             {}
func (f *failures) Error(args ...any) { *f = append(*f, fmt.Sprint(args...)) }

func TestEachStatementCountsOnce(t *testing.T) {
	for _, name := range []string{"minimal", "declining"} {
		counter, db := open(t, name)
		ctx := t.Context()
		tx, err := db.BeginTx(ctx, nil)
		check(t, err)
		_, err = tx.ExecContext(ctx, "DELETE FROM dogs")
		check(t, err)
		_, err = tx.ExecContext(ctx, "DELETE FROM dogs WHERE id = ?", 1)
		check(t, err)
		check(t, tx.Commit())
		stmt, err := db.PrepareContext(ctx, "DELETE FROM owners WHERE id = ?")
		check(t, err)
		var group sync.WaitGroup
		for id := range 3 {
			group.Go(func() { _, _ = stmt.ExecContext(ctx, id) })
		}
		group.Wait()
		check(t, stmt.Close())
		if got := counter.Statements(); counter.Count() != 5 || got[4].SQL != "DELETE FROM owners WHERE id = ?" {
			t.Errorf("%s: got %v, want 5 statements", name, got)
		}
		if counter.Reset(); counter.Count() != 0 {
			t.Errorf("%s: %d statements after Reset", name, counter.Count())
		}
	}
}

func TestAssertionsNameTheSite(t *testing.T) {
	counter, db := open(t, "minimal")
	_, file, line, _ := runtime.Caller(0)
	for _, values := range []string{"1", "'it''s', 2", "$1,$2,$3"} {
		_ = db.QueryRowContext(t.Context(), "SELECT c1 FROM dogs\n WHERE id IN ("+values+")").Scan()
	}
	_ = db.QueryRowContext(t.Context(), "SELECT c1 FROM dogs WHERE id IN (4)").Scan()

	var failed failures
	counter.AssertAtMost(&failed, 4)
	counter.AssertRepeatsAtMost(&failed, 3)
	if len(failed) > 0 {
		t.Fatalf("within the limits: %q", failed)
	}
	counter.AssertNoRepeats(&failed)
	counter.AssertAtMost(&failed, 3)
	repeat := fmt.Sprintf("%s:%d: 3 × SELECT c1 FROM dogs WHERE id IN (?)", file, line+2)
	if len(failed) != 2 || failed[0] != "repeated statements:\n"+repeat || !strings.Contains(failed[1], "4 statements were sent, and the budget is 3:\n"+repeat) {
		t.Errorf("got %q, want two failures with %q", failed, repeat)
	}
}

func TestUnknownDriver(t *testing.T) {
	if _, err := new(querycount.Counter).Open("absent", ""); err == nil || !strings.Contains(err.Error(), `"absent"`) {
		t.Errorf("got %v, want an error that names the driver", err)
	}
}
