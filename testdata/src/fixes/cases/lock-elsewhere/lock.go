// Package lock holds queries that must stay under their locks, of which one is taken a package away.
package lock

import (
	"database/sql"
	"sync"

	"example.com/fixtures/fixes/cases/lock-elsewhere/other"
)

var mu sync.Mutex

func enter() { mu.Lock() }
func leave() { mu.Unlock() }

func Same(db *sql.DB, ids []int64) (out []string, err error) {
	for _, id := range ids {
		var s string
		enter()
		err := db.QueryRow("SELECT name FROM a WHERE id = ?", id).Scan(&s) // refused: loop-takes-mutex
		leave()
		if err != nil {
			return nil, err
		}
		out = append(out, s)
	}
	return out, nil
}

func Other(db *sql.DB, ids []int64) (out []string, err error) {
	for _, id := range ids {
		var s string
		other.Enter()
		err := db.QueryRow("SELECT name FROM b WHERE id = ?", id).Scan(&s) // refused: loop-takes-mutex
		other.Leave()
		if err != nil {
			return nil, err
		}
		out = append(out, s)
	}
	return out, nil
}
