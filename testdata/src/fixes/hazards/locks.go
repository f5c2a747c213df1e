package hazards

import (
	"context"
	"database/sql"
	"sync"

	"golang.org/x/sync/semaphore"

	"example.com/fixtures/fixes/hazards/other"
)

func entersElsewhere(db *sql.DB, ids []int) {
	for _, id := range ids {
		other.Enter()
		defer other.Leave()
		names = append(names, nameOf(db, id)) // refused: loop-takes-mutex
	}
}

func waitsForWriter(db *sql.DB, ids []int) {
	for _, id := range ids {
		other.AwaitLedger()
		names = append(names, nameOf(db, id)) // refused: loop-takes-mutex
	}
}

func waitsForCallback(db *sql.DB, ids []int) {
	for _, id := range ids {
		other.AwaitOthers()
		names = append(names, nameOf(db, id)) // refused: loop-takes-mutex
	}
}

func countsUnderMutex(db *sql.DB, ids []int) {
	for _, id := range ids {
		other.Count()
		names = append(names, nameOf(db, id)) // refused: none
	}
}

func locksThroughInterface(db *sql.DB, ids []int, l sync.Locker) {
	for _, id := range ids {
		l.Lock()
		names = append(names, nameOf(db, id)) // refused: loop-waits
	}
}

func takesTurnElsewhere(db *sql.DB, ids []int) {
	for _, id := range ids {
		other.TakeTurn()
		names = append(names, nameOf(db, id)) // refused: loop-waits
	}
}

func acquires(db *sql.DB, ids []int, ctx context.Context, s *semaphore.Weighted) {
	for _, id := range ids {
		s.Acquire(ctx, 1)
		names = append(names, nameOf(db, id)) // refused: loop-waits
	}
}

func looksAtContext(db *sql.DB, ids []int, ctx context.Context) {
	for _, id := range ids {
		_ = other.Cancelled(ctx)
		names = append(names, nameOf(db, id)) // refused: none
	}
}

func needsLock(id int) bool { return id > 9 }

func asksAboutLock(db *sql.DB, ids []int) {
	for _, id := range ids {
		_ = needsLock(id)
		names = append(names, nameOf(db, id)) // refused: none
	}
}
