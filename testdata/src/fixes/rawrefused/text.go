package rawrefused

import (
	"database/sql"
	"strings"
)

func computedText(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(strings.TrimSpace(nameByID), id).Scan(&name); err != nil { // refused: sql-text-not-fixed
			return err
		}
	}
	return nil
}

var Exported = names

func exportedGlobal(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(Exported, id).Scan(&name); err != nil { // refused: sql-text-not-fixed
			return err
		}
	}
	return nil
}

var trimmed = strings.TrimSpace(nameByID)

func computedGlobal(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(trimmed, id).Scan(&name); err != nil { // refused: sql-text-not-fixed
			return err
		}
	}
	return nil
}

func textFromCaller(db *sql.DB, query string, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(query, id).Scan(&name); err != nil { // refused: sql-text-not-fixed
			return err
		}
	}
	return nil
}

func textAppendedTo(db *sql.DB, ids []int64) error {
	query := names
	query += " AND age > 1"
	for _, id := range ids {
		var name string
		if err := db.QueryRow(query, id).Scan(&name); err != nil { // refused: sql-text-not-fixed
			return err
		}
	}
	return nil
}
