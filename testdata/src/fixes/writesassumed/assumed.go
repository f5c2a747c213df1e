// Package writesassumed holds loops of writes whose fixes have more to assume.
package writesassumed

import (
	"context"
	"database/sql"
	"errors"
	"time"

	"gorm.io/gorm"
)

const deleteDog = "DELETE FROM dogs WHERE id = ?"

var errCount = errors.New("not one row")

func oneToyEach(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		result, err := db.Exec("DELETE FROM toys WHERE dog_id = ?", id) // assumes: no key has several rows
		if err != nil {
			return err
		}
		if n, _ := result.RowsAffected(); n != 1 {
			return errCount
		}
	}
	return nil
}

func statements(db *sql.DB, ids []int64, photos [][]byte) error {
	for _, id := range ids {
		if _, err := db.Exec("UPDATE dogs SET name = 'a', seen = CURRENT_TIMESTAMP WHERE id = ?", id); err != nil { // assumes: rows may share a timestamp
			return err
		}
	}
	for _, id := range ids {
		if _, err := db.Exec("INSERT INTO toys (dog_id, place) VALUES (?, next_place())", id); err != nil { // assumes: SQL's next_place does not depend on when it runs
			return err
		}
	}
	for _, photo := range photos {
		if _, err := db.Exec("INSERT INTO owners (photo) VALUES (?)", photo); err != nil { // assumes: the server takes the bytes of many rows
			return err
		}
	}
	return nil
}

func marks(ctx context.Context, db *sql.DB, ids []int64, done map[int64]bool) error {
	for _, id := range ids {
		if _, err := db.Exec(deleteDog, id); err != nil { // assumes: what the loop sets or prints after a write may stand if that fails
			return err
		}
		done[id] = true
	}
	for _, id := range ids {
		if id == 0 {
			return ctx.Err()
		}
		if _, err := db.Exec(deleteDog, id); err != nil { // assumes: ctx.Err gives an error where the loop returns it
			return err
		}
	}
	return nil
}

type ring struct {
	handles []*sql.DB
	turn    int
}

func (r *ring) next() *sql.DB {
	r.turn++
	return r.handles[r.turn%len(r.handles)]
}

func deleteInTime(ctx context.Context, db *sql.DB, id int64) error {
	ctx, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	_, err := db.ExecContext(ctx, deleteDog, id)
	return err
}

func prepared(ctx context.Context, db *sql.DB, r *ring, ids []int64) error {
	for _, id := range ids {
		if _, err := r.next().Exec(deleteDog, id); err != nil { // assumes: next may be called once for all
			return err
		}
	}
	for _, id := range ids {
		if err := deleteInTime(ctx, db, id); err != nil { // assumes: the time limit of one write is enough for all
			return err
		}
	}
	return nil
}

type Node struct{ ID, ParentID int64 }

func under(db *gorm.DB, parent *Node, nodes []*Node) error {
	for _, n := range nodes {
		n.ParentID = parent.ID
		if err := db.Create(n).Error; err != nil { // assumes: the loop needs no generated key through parent
			return err
		}
	}
	return nil
}
