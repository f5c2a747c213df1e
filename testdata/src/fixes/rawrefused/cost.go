package rawrefused

import (
	"database/sql"

	"github.com/jmoiron/sqlx"
)

func latest(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(names+" ORDER BY age DESC LIMIT 1", id).Scan(&name); err != nil { // refused: sql-one-row-of-many
			return err
		}
	}
	return nil
}

func anyOne(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(names+" LIMIT 1", id).Scan(&name); err != nil { // refused: sql-one-row-of-many
			return err
		}
	}
	return nil
}

func idOfJoinedTable(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow("SELECT d.name FROM dogs d JOIN owners o ON o.id = d.owner_id WHERE o.id = $1 LIMIT 1", id).Scan(&name); err != nil { // refused: sql-one-row-of-many
			return err
		}
	}
	return nil
}

func firstInOrder(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(names+" ORDER BY age", id).Scan(&name); err != nil { // refused: sql-one-row-of-many
			return err
		}
	}
	return nil
}

func firstOfCursor(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		rows, err := db.Query(names+" ORDER BY age", id) // refused: sql-cursor-used-otherwise
		if err != nil {
			return err
		}
		if rows.Next() {
			var name string
			if err := rows.Scan(&name); err != nil {
				return err
			}
		}
		rows.Close()
	}
	return nil
}

func hasDog(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var found bool
		if err := db.QueryRow("SELECT EXISTS (SELECT 1 FROM dogs WHERE owner_id = $1)", id).Scan(&found); err != nil { // refused: sql-summary-stops-early
			return err
		}
	}
	return nil
}

func oldest(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var age int
		if err := db.QueryRow("SELECT COALESCE(MAX(age), 0) FROM dogs WHERE owner_id = $1", id).Scan(&age); err != nil { // refused: sql-summary-stops-early
			return err
		}
	}
	return nil
}

func firstTwo(db *sqlx.DB, ids []int64) error {
	for _, id := range ids {
		var first []string
		if err := db.Select(&first, names+" ORDER BY age LIMIT 2", id); err != nil { // refused: sql-limit-for-each-key
			return err
		}
	}
	return nil
}
