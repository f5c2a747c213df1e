// Package quiet holds loops around queries that are no N+1.
package quiet

import (
	"context"
	"database/sql"
	"fmt"
	"net/url"
	"os"
	"slices"
	"strings"
	"time"
)

const (
	byID  = "SELECT name FROM owners WHERE id = ?"
	byIDs = "SELECT name FROM owners WHERE id = ANY($1)"
)

func retries(db *sql.DB, id, limit int, delays []time.Duration) error {
	for i := 0; i < limit; i++ {
		if db.QueryRow(byID, id).Err() == nil {
			break
		}
	}
	for range limit {
		if _, err := db.Exec("UPDATE owners SET seen = 1 WHERE id = ?", id); err != nil {
			continue
		}
		return nil
	}
	for _, delay := range delays {
		if db.QueryRow(byID, id).Err() == nil {
			break
		}
		time.Sleep(delay)
	}
again:
	if db.QueryRow(byID, id).Err() != nil {
		goto again
	}
	return nil
}

func workers(ctx context.Context, db *sql.DB, jobs chan int, n int) {
	for id := range jobs {
		db.QueryRow(byID, id)
	}
	for i := 0; i < n; i++ {
		go func() { db.QueryRow(byID, i) }()
	}
	ticker := time.NewTicker(time.Second)
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			db.Exec("DELETE FROM sessions WHERE expired")
		}
	}
}

func consume(db *sql.DB, jobs chan int) {
	for {
		db.QueryRow(byID, <-jobs)
	}
}

func consumerForEachQueue(db *sql.DB, queues []chan int) {
	for _, queue := range queues {
		go consume(db, queue)
	}
}

func paging(db *sql.DB, total, size int) {
	for offset := 0; offset < total; offset += size {
		db.Query("SELECT id FROM dogs LIMIT ? OFFSET ?", size, offset)
	}
	for i := 0; i < total; i++ {
		db.Query("SELECT id FROM dogs WHERE id > ? LIMIT ?", i*size, size)
	}
	for last := 0; ; {
		if db.QueryRow("SELECT max(id) FROM (SELECT id FROM dogs WHERE id > ? LIMIT 100)", last).Scan(&last) != nil {
			return
		}
	}
}

func chunks(db *sql.DB, ids []int, size int) {
	for i := 0; i < len(ids); i += size {
		db.Query(byIDs, ids[i:min(i+size, len(ids))])
	}
	for i := 0; i < (len(ids)+size-1)/size; i++ {
		db.Query(byIDs, ids[i*size:])
	}
	for part := range slices.Chunk(ids, size) {
		db.Query(byIDs, part)
	}
	for _, part := range split(ids, size) {
		db.Query(byIDs, part)
	}
	for len(ids) > 0 {
		n := min(size, len(ids))
		db.Query(byIDs, ids[:n])
		ids = ids[n:]
	}
}

func split(ids []int, size int) (parts [][]int) {
	for size < len(ids) {
		ids, parts = ids[size:], append(parts, ids[:size])
	}
	return append(parts, ids)
}

func flushes(db *sql.DB, ids []int, size int) {
	var buffer []int
	for i, id := range ids {
		buffer = append(buffer, id)
		if len(buffer) >= size || i == len(ids)-1 {
			db.Query(byIDs, buffer)
			buffer = buffer[:0]
		}
	}
	for i := range ids {
		if (i+1)%100 != 0 {
			continue
		}
		db.Query(byIDs, ids[i-99:i+1])
	}
	count := 0
	for range ids {
		if count++; count == size {
			db.Exec("UPDATE progress SET done = done + ?", count)
			count = 0
		}
	}
}

func flushesByClosure(db *sql.DB, ids []int) {
	var buffer []int
	flush := func() {
		db.Query(byIDs, buffer)
		buffer = nil
	}
	for _, id := range ids {
		if buffer = append(buffer, id); len(buffer) == 500 {
			flush()
		}
	}
	flush()
}

type writer struct {
	db      *sql.DB
	pending []int
}

func (w *writer) add(id int) {
	w.pending = append(w.pending, id)
	if len(w.pending) < 500 {
		return
	}
	w.db.Exec("DELETE FROM dogs WHERE id = ANY($1)", w.pending)
	w.pending = nil
}

func flushesInHelper(w *writer, ids []int) {
	for _, id := range ids {
		w.add(id)
	}
}

func fixedLists(db *sql.DB, a, b int, both bool) {
	for _, id := range []int{a, b} {
		db.QueryRow(byID, id)
	}
	for _, id := range [...]int{1, 2} {
		db.QueryRow(byID, id)
	}
	for name := range map[string]int{"a": a, "b": b} {
		db.QueryRow(byID, name)
	}
	for i := range 3 {
		db.QueryRow(byID, i)
	}
	ids := []int{a}
	if both {
		ids = append(ids, b)
	}
	for _, id := range ids {
		db.QueryRow(byID, id)
	}
}

var steps = [...]func(*sql.DB){}

func scripts(db *sql.DB, script string, tables []string, from, to int) {
	for _, statement := range strings.Split(script, ";") {
		db.Exec(strings.TrimSpace(statement))
	}
	for _, table := range tables {
		db.Exec("DROP TABLE " + table)
		db.Exec(fmt.Sprintf("CREATE INDEX ON %s (id)", table))
		db.Exec("DELETE FROM " + table)
	}
	for version := from; version < to; version++ {
		steps[version](db)
		db.Exec("INSERT INTO versions VALUES (?)", version)
	}
}

type shard struct{ db *sql.DB }

func handles(dbs []*sql.DB, shards map[string]shard, id int) {
	for _, db := range dbs {
		db.QueryRow(byID, id)
	}
	for _, s := range shards {
		s.db.QueryRow(byID, id)
	}
}

func alwaysEnds(db *sql.DB, ids []int, wanted int) error {
	for _, id := range ids {
		if id == wanted {
			db.QueryRow(byID, id)
			break
		}
		if id < 0 {
			return db.QueryRow(byID, id).Err()
		}
	}
	for id := range slices.Values(ids) {
		if id == wanted {
			db.QueryRow(byID, id)
			break
		}
	}
	return nil
}

func once(db *sql.DB, ids []int) {
	loaded, first := false, true
	var row *sql.Row
	for i, id := range ids {
		if !loaded {
			db.QueryRow(byID, id)
			loaded = true
		}
		if first {
			first = false
			db.QueryRow(byID, id)
		}
		if row == nil {
			row = db.QueryRow(byID, id)
		}
		if i == 0 {
			db.QueryRow(byID, id)
		}
	}
}

type index struct{}

func (index) Query(string, ...any) {}
func (index) Exec(string) error    { return nil }

func lookAlikes(x index, urls []*url.URL) {
	for _, u := range urls {
		x.Query(byID, u.Query().Get("id"))
		x.Exec(u.Path)
	}
}

func stored(db *sql.DB, ids []int) (later []func()) {
	for _, id := range ids {
		later = append(later, func() { db.QueryRow(byID, id) })
		time.AfterFunc(time.Hour, func() { db.QueryRow(byID, id) })
	}
	return later
}

func copyIn(tx *sql.Tx, ids []int) {
	stmt, _ := tx.Prepare("COPY dogs (id) FROM STDIN")
	for _, id := range ids {
		stmt.Exec(id)
	}
}

func exits(db *sql.DB, ids []int) {
	for _, id := range ids {
		if id < 0 {
			db.QueryRow(byID, id)
			os.Exit(1)
		}
	}
}

func scriptFiles(db *sql.DB, names []string) {
	for _, name := range names {
		text, _ := os.ReadFile(name)
		db.Exec(string(text))
		db.Exec("INSERT INTO versions VALUES (?)", name)
	}
}

func groupedByFlush(db *sql.DB, ids []int) {
	var groups [][]int
	var group []int
	for _, id := range ids {
		if group = append(group, id); len(group) == 10 {
			groups, group = append(groups, group), nil
		}
	}
	for _, group := range append(groups, group) {
		db.Query(byIDs, group)
	}
}

func subselect(db *sql.DB) map[int][]string {
	dogs := map[int][]string{}
	owners, _ := db.Query("SELECT id FROM owners WHERE active")
	for id := 0; owners.Next() && owners.Scan(&id) == nil; {
		dogs[id] = nil
	}
	rows, _ := db.Query("SELECT owner_id, name FROM dogs WHERE owner_id IN (SELECT id FROM owners WHERE active)")
	for id, name := 0, ""; rows.Next() && rows.Scan(&id, &name) == nil; {
		dogs[id] = append(dogs[id], name)
	}
	return dogs
}
