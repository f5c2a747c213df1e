// Package other does, one import away, what package hazards must see.
package other

import (
	"context"
	"database/sql"
	"errors"
	"iter"
	"net/http"
	"sync"

	"github.com/go-gorp/gorp/v3"
)

var DB *sql.DB

func Charge(id int) { DB.Exec("UPDATE owners SET due = due + 10 WHERE id = ?", id) }

func ChargeByGorp(m *gorp.DbMap) { m.Exec("UPDATE owners SET due = 0") }

func LockRow(id int) { DB.QueryRow("SELECT id FROM owners WHERE id = ? FOR UPDATE", id) }

func Notify() { http.Post("http://127.0.0.1/hook", "text/plain", nil) }

func Charged(id int) iter.Seq[int] {
	return func(yield func(int) bool) {
		Charge(id)
		yield(id)
	}
}

func Apply(options ...func()) {
	for _, option := range options {
		option()
	}
}

var (
	gate, ledger, shared, counter sync.Mutex

	closed bool
	count  int
	turns  = make(chan struct{}, 1)
)

func Enter() error {
	gate.Lock()
	if closed {
		gate.Unlock()
		return errors.New("closed")
	}
	return nil
}

func Leave() { gate.Unlock() }

// AwaitLedger returns once Settle has written.
func AwaitLedger() {
	ledger.Lock()
	defer ledger.Unlock()
}

func Settle() {
	ledger.Lock()
	defer ledger.Unlock()
	Charge(1)
}

func AwaitOthers() {
	shared.Lock()
	defer shared.Unlock()
}

func Exclusively(work func()) {
	shared.Lock()
	defer shared.Unlock()
	work()
}

func Count() {
	counter.Lock()
	count++
	counter.Unlock()
}

func TakeTurn() { turns <- struct{}{} }

func Cancelled(ctx context.Context) bool {
	select {
	case <-ctx.Done():
		return true
	default:
		return false
	}
}

type Biller interface{ Bill(id int) }

type SQLBiller struct{}

func (SQLBiller) Bill(id int) { Charge(id) }

var remembered []int

func Remember(ids []int) { remembered = ids }

func Renumber() { remembered[len(remembered)-1]++ }

func RenumberThroughHelper() { increment(remembered) }

func increment(ids []int) { ids[0]++ }

type Filter struct{ MinAge int }

var filter Filter

func CurrentFilter() *Filter { return &filter }

func RaiseFilter() { CurrentFilter().MinAge++ }
