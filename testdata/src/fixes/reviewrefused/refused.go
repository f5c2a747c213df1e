// Package reviewrefused holds loops that get no fix even on an assumption.
package reviewrefused

import (
	"context"
	"database/sql"
	"fmt"
	"log"
	"os"

	"github.com/jackc/pgx/v5"
)

func script(ctx context.Context, conn *pgx.Conn, ids []int) error {
	for _, id := range ids {
		if _, err := conn.Exec(ctx, fmt.Sprintf("DELETE FROM toys WHERE dog_id = %d; DELETE FROM cars", id)); err != nil { // refused: sql-text-not-fixed
			return err
		}
	}
	return nil
}

func carriesOn(db *sql.DB, ids []int) {
	for _, id := range ids {
		if _, err := db.Exec("DELETE FROM dogs WHERE id = ?", id); err != nil { // refused: write-failure-carries-on
			log.Print(err)
		}
	}
}

func countsRows(db *sql.DB, ids []int) {
	for _, id := range ids {
		result, _ := db.Exec("DELETE FROM dogs WHERE id = ?", id) // refused: write-error-not-checked
		fmt.Println(result.RowsAffected())
	}
}

func removesFiles(db *sql.DB, names []string) error {
	for _, name := range names {
		if _, err := db.Exec("DELETE FROM photos WHERE name = ?", name); err != nil { // refused: write-loop-has-effect
			return err
		}
		os.Remove(name)
	}
	return nil
}

func reportsProgress(db *sql.DB, ids []int) (done int, err error) {
	for _, id := range ids {
		if _, err := db.Exec("DELETE FROM dogs WHERE id = ?", id); err != nil { // refused: write-reads-changed-variable
			return done, err
		}
		done++
	}
	return done, nil
}

func returnsKey(db *sql.DB, ids []int) (int, error) {
	for _, id := range ids {
		if _, err := db.Exec("DELETE FROM dogs WHERE id = ?", id); err != nil { // refused: write-failure-needs-element
			return id, err
		}
	}
	return 0, nil
}

func stops(db *sql.DB, ids []int, last int) error {
	for _, id := range ids {
		if id == last {
			return nil
		}
		if _, err := db.Exec("DELETE FROM dogs WHERE id = ?", id); err != nil { // refused: write-loop-returns
			return err
		}
	}
	return nil
}

func limited(db *sql.DB, ids []int) error {
	for _, id := range ids {
		if _, err := db.Exec("DELETE FROM dogs WHERE owner_id = ? LIMIT 1", id); err != nil { // refused: sql-write-not-understood
			return err
		}
	}
	return nil
}

func reusesBuffer(ctx context.Context, conn *pgx.Conn, ids []int) error {
	photo := make([]byte, 1)
	for _, id := range ids {
		photo[0] = byte(id)
		if _, err := conn.Exec(ctx, "UPDATE dogs SET photo = $1 WHERE id = $2", photo, id); err != nil { // refused: write-value-may-change
			return err
		}
	}
	return nil
}

func twoHandles(ctx context.Context, a, b *pgx.Conn, ids []int) error {
	for _, id := range ids {
		if _, err := a.Exec(ctx, "UPDATE dogs SET age = 1 WHERE id = $1", id); err != nil { // refused: write-handles-differ
			return err
		}
		if _, err := b.Exec(ctx, "UPDATE dogs SET age = 1 WHERE id = $1", id); err != nil { // refused: write-handles-differ
			return err
		}
	}
	return nil
}
