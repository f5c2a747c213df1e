package rawrefused

import (
	"database/sql"
	"fmt"
	"time"
)

func columnNamedLikeKey(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow("SELECT batch_key FROM dogs WHERE id = $1", id).Scan(&name); err != nil { // refused: sql-not-understood
			return err
		}
	}
	return nil
}

func volatile(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow("SELECT random() FROM dogs WHERE id = $1", id).Scan(&name); err != nil { // refused: sql-calls-function
			return err
		}
	}
	return nil
}

func keyInRange(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow("SELECT name FROM dogs WHERE id > $1", id).Scan(&name); err != nil { // refused: sql-key-not-equated
			return err
		}
	}
	return nil
}

func ordinal(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(nameByID+" ORDER BY 1", id).Scan(&name); err != nil { // refused: sql-not-understood
			return err
		}
	}
	return nil
}

func surplusArgument(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(nameByID, id, 3).Scan(&name); err != nil { // refused: sql-arguments-do-not-fit
			return err
		}
	}
	return nil
}

func spread(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(nameByID, []any{id}...).Scan(&name); err != nil { // refused: sql-spread-arguments
			return err
		}
	}
	return nil
}

func keyInText(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(fmt.Sprintf("SELECT name FROM dogs WHERE id = %d", id)).Scan(&name); err != nil { // refused: no-argument-varies
			return err
		}
	}
	return nil
}

func timeKey(db *sql.DB, days []time.Time) error {
	for _, day := range days {
		var name string
		if err := db.QueryRow("SELECT name FROM dogs WHERE born = $1", day).Scan(&name); err != nil { // refused: bykeys-query-key-type
			return err
		}
	}
	return nil
}

func keyCastToOtherType(db *sql.DB, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		var name string
		if err := db.QueryRow("SELECT name FROM dogs WHERE id = $1::boolean", id).Scan(&name); err != nil { // refused: sql-key-cast
			return nil, err
		}
		all = append(all, name)
	}
	return all, nil
}

func keyInSubquery(db *sql.DB, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		var name string
		if err := db.QueryRow("SELECT name FROM owners WHERE id IN (SELECT owner_id FROM dogs WHERE id = $1) LIMIT 1 OFFSET 1", id).Scan(&name); err != nil { // refused: sql-key-not-equated
			return nil, err
		}
		all = append(all, name)
	}
	return all, nil
}

func sumOfNothing(db *sql.DB, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		var name string
		if err := db.QueryRow("SELECT SUM(age) FROM dogs WHERE owner_id = $1", id).Scan(&name); err != nil { // refused: sql-summary-not-zero
			return nil, err
		}
		all = append(all, name)
	}
	return all, nil
}

func latestVersion(db *sql.DB, ids []int64) {
	for _, id := range ids {
		var name string
		_ = db.QueryRow("SELECT name FROM pages WHERE id = ? ORDER BY version DESC", id).Scan(&name) // refused: sql-one-row-of-many
	}
}
