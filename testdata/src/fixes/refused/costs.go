package refused

import (
	"database/sql"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/jmoiron/sqlx"
)

const toysOf = "SELECT name FROM toys WHERE dog_id = ?"

func firstHit(db *sql.DB, ids []int64) (int64, error) {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(byID, id).Scan(&name); err != nil { // refused: search-reads-all // assumes: the loop seldom stops early
			return 0, err
		}
		if name == "Joe" {
			return id, nil
		}
	}
	return 0, nil
}

func anyHit(db *sql.DB, ids []int64) bool {
	return slices.ContainsFunc(ids, func(id int64) bool {
		var name string
		_ = db.QueryRow(byID, id).Scan(&name) // refused: search-reads-all
		return name == "Joe"
	})
}

func exportsCursor(db *sql.DB, ids []int64, w io.Writer) error {
	for _, id := range ids {
		rows, err := db.Query(toysOf, id) // refused: sql-rows-not-appended
		if err != nil {
			return err
		}
		for rows.Next() {
			var name string
			if err := rows.Scan(&name); err != nil {
				return err
			}
			fmt.Fprintln(w, name)
		}
		rows.Close()
	}
	return nil
}

func toys(db *sqlx.DB, id int64) (names []string, err error) {
	err = db.Select(&names, toysOf, id)
	return names, err
}

func exportsLists(db *sqlx.DB, ids []int64, w io.Writer) error {
	for _, id := range ids {
		names, err := toys(db, id) // refused: rows-are-streamed
		if err != nil {
			return err
		}
		for _, name := range names {
			io.WriteString(w, name)
		}
	}
	return nil
}

func keepsLists(db *sqlx.DB, ids []int64) (lines []string, _ error) {
	for _, id := range ids {
		names, err := toys(db, id) // refused: none
		if err != nil {
			return nil, err
		}
		lines = append(lines, strings.Join(names, " "))
	}
	return lines, nil
}

func gathersText(db *sqlx.DB, ids []int64) (string, error) {
	var text strings.Builder
	for _, id := range ids {
		names, err := toys(db, id) // refused: none
		if err != nil {
			return "", err
		}
		fmt.Fprintln(&text, names)
	}
	return text.String(), nil
}
