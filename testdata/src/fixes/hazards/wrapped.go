package hazards

import (
	"bufio"
	"database/sql"
	"iter"
	"strings"
	"sync"

	"github.com/samber/lo"
)

func credit(db *sql.DB, _ int) error {
	_, err := db.Exec("UPDATE owners SET due = 0")
	return err
}

func writesOnce(db *sql.DB, ids []int) {
	ensure := sync.OnceFunc(func() { db.Exec("UPDATE owners SET due = 0") })
	for _, id := range ids {
		ensure()
		names = append(names, nameOf(db, id)) // refused: loop-writes
	}
}

func computesOnce(db *sql.DB, ids []int) {
	title := sync.OnceValue(func() string { return strings.ToUpper("owners") })
	for _, id := range ids {
		title()
		names = append(names, nameOf(db, id)) // refused: none
	}
}

func writesWhenPulled(db *sql.DB, ids []int) {
	next, _ := iter.Pull(func(func(int) bool) { db.Exec("UPDATE owners SET due = 0") })
	for _, id := range ids {
		next()
		names = append(names, nameOf(db, id)) // refused: loop-writes
	}
}

func writesWhenPoolIsEmpty(db *sql.DB, ids []int) {
	pool := sync.Pool{New: func() any { db.Exec("UPDATE owners SET due = 0"); return 1 }}
	for _, id := range ids {
		pool.Get()
		names = append(names, nameOf(db, id)) // refused: loop-writes
	}
}

type progress struct{ db *sql.DB }

func (p progress) Read([]byte) (int, error) { return 0, credit(p.db, 0) }

func writesWhenRead(db *sql.DB, ids []int) {
	lines := bufio.NewScanner(progress{db})
	for _, id := range ids {
		lines.Scan()
		names = append(names, nameOf(db, id)) // refused: loop-writes
	}
}

func readsOtherStandardType(db *sql.DB, ids []int) {
	text := strings.NewReader("owners")
	for _, id := range ids {
		text.ReadByte()
		names = append(names, nameOf(db, id)) // refused: none
	}
}

func runsHelperThatForgets(db *sql.DB, ids []int) {
	lo.ForEach(ids, func(id, _ int) { credit(db, id) }) //nolint:nplusonelint
	for _, id := range ids {
		_ = lo.ToPtr(id)
		names = append(names, nameOf(db, id)) // refused: none
	}
}
