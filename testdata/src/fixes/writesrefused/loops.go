// Package writesrefused holds loops of writes that get no fix.
package writesrefused

import (
	"database/sql"
	"errors"
	"fmt"

	"github.com/google/uuid"
	"github.com/jmoiron/sqlx"
)

const (
	deleteDog  = "DELETE FROM dogs WHERE id = ?"
	deleteToys = "DELETE FROM toys WHERE dog_id = ?"
)

var errGone = errors.New("gone")

func handsResultOn(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		fmt.Println(db.Exec(deleteDog, id)) // refused: write-outcome-not-assigned
	}
	return nil
}

func forgivesOne(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		if _, err := db.Exec(deleteDog, id); err != nil && id > 0 { // refused: write-check-not-understood
			return err
		}
	}
	return nil
}

func printsOnSuccess(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		if _, err := db.Exec(deleteDog, id); err != nil { // refused: write-check-has-else
			return err
		} else {
			fmt.Println(id)
		}
	}
	return nil
}

// Two toys of one dog would make up for a dog without any.
func needsToys(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		result, err := db.Exec(deleteToys, id) // refused: write-count-tested
		if err != nil {
			return err
		}
		if n, _ := result.RowsAffected(); n == 0 {
			return errGone
		}
	}
	return nil
}

func printsCount(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		result, err := db.Exec(deleteDog, id) // refused: write-outcome-used
		if err != nil {
			return err
		}
		fmt.Println(result.RowsAffected())
	}
	return nil
}

func newTokens(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		if _, err := db.Exec("UPDATE dogs SET token = ? WHERE id = ?", uuid.New(), id); err != nil { // refused: write-operand-has-effect
			return err
		}
	}
	return nil
}

func countsUp(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		if _, err := db.Exec("UPDATE dogs SET age = age + 1 WHERE id = ?", id); err != nil { // refused: sql-write-not-understood
			return err
		}
	}
	return nil
}

func upserts(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		if _, err := db.Exec("INSERT INTO dogs (id) VALUES (?) ON CONFLICT (id) DO UPDATE SET age = 0", id); err != nil { // refused: sql-write-not-understood
			return err
		}
	}
	return nil
}

func byRange(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		if _, err := db.Exec("DELETE FROM dogs WHERE age < ?", id); err != nil { // refused: sql-write-key-not-equated
			return err
		}
	}
	return nil
}

func byWeight(db *sql.DB, weights []float64) error {
	for _, weight := range weights {
		if _, err := db.Exec("DELETE FROM dogs WHERE weight = ?", weight); err != nil { // refused: write-key-type
			return err
		}
	}
	return nil
}

type dog struct{ ID, Age int64 }

func namedUpdate(db *sqlx.DB, dogs []dog) error {
	for _, d := range dogs {
		if _, err := db.NamedExec("UPDATE dogs SET age = :age WHERE id = :id", d); err != nil { // refused: sql-named-write-not-insert
			return err
		}
	}
	return nil
}

func readsWhatItWrites(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var n int
		if err := db.QueryRow("SELECT COUNT(*) FROM dogs WHERE owner_id = ?", id).Scan(&n); err != nil { // refused: loop-writes
			return err
		}
		if _, err := db.Exec(deleteDog, id); err != nil { // refused: write-beside-query
			return err
		}
	}
	return nil
}

func countsAfterwards(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		if _, err := db.Exec(deleteToys, id); err != nil { // refused: write-overtaken
			return err
		}
		if _, err := db.Exec("UPDATE dogs SET age = age + 1 WHERE id = ?", id); err != nil { // refused: sql-write-not-understood
			return err
		}
	}
	return nil
}

func replaces(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		if _, err := db.Exec(deleteToys, id); err != nil { // refused: write-beside-another
			return err
		}
		if _, err := db.Exec("INSERT INTO toys (dog_id) VALUES (?)", id); err != nil { // refused: write-beside-another
			return err
		}
	}
	return nil
}

// A list may add a dog and then take it away, or the other way round.
func replays(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		if id < 0 {
			if _, err := db.Exec(deleteDog, -id); err != nil { // refused: write-beside-another
				return err
			}
			continue
		}
		if _, err := db.Exec("INSERT INTO dogs (id) VALUES (?)", id); err != nil { // refused: write-beside-another
			return err
		}
	}
	return nil
}

func toggles(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		if _, err := db.Exec("UPDATE dogs SET age = (age = 0) WHERE id = ?", id); err != nil { // refused: sql-write-not-understood
			return err
		}
	}
	return nil
}

func togglesByCase(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		if _, err := db.Exec("UPDATE dogs SET name = NULL, age = CASE WHEN age = 1 THEN 0 ELSE 1 END WHERE id = ?", id); err != nil { // refused: sql-write-not-understood
			return err
		}
	}
	return nil
}

func countsChanges(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		if _, err := db.Exec("UPDATE dogs SET changes = changes + 1 WHERE id = ?", id); err != nil { // refused: sql-write-not-understood
			return err
		}
	}
	return nil
}

func takesLastKey(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		if _, err := db.Exec("INSERT INTO toys (dog_id, name) VALUES (LAST_INSERT_ID(), ?)", id); err != nil { // refused: sql-write-reads-earlier-write
			return err
		}
	}
	return nil
}

func stopsWithNil(db *sql.DB, ids []int64) error {
	var last error
	for _, id := range ids {
		if id == 0 {
			return last
		}
		if _, err := db.Exec(deleteDog, id); err != nil { // refused: write-loop-returns
			return err
		}
	}
	return nil
}

func stopsAndForgives(db *sql.DB, ids []int64, errs []error) error {
	for _, id := range ids {
		if err := errs[id]; err != nil {
			return unlessGone(err)
		}
		if _, err := db.Exec(deleteDog, id); err != nil { // refused: write-loop-returns
			return err
		}
	}
	return nil
}
