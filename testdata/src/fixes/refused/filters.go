package refused

import (
	"database/sql"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/jmoiron/sqlx"
)

func filtersByPattern(db *sql.DB, ids []int, hidden *regexp.Regexp) (names []string, _ error) {
	for _, id := range ids {
		if hidden.MatchString(strconv.Itoa(id)) {
			continue
		}
		var name string
		if err := db.QueryRow("SELECT name FROM owners WHERE id = $1", id).Scan(&name); err != nil { // refused: filter-reads-all // assumes: the loop skips few elements
			return nil, err
		}
		names = append(names, name)
	}
	return names, nil
}

func takesFirstThree(db *sql.DB, ids []int) (names []string, _ error) {
	for _, id := range ids {
		if len(names) >= 3 {
			continue
		}
		var name string
		if err := db.QueryRow("SELECT name FROM owners WHERE id = $1", id).Scan(&name); err != nil { // refused: filter-reads-all
			return nil, err
		}
		names = append(names, name)
	}
	return names, nil
}

func hasWarmCache(db *sql.DB, ids []int, cached map[int]bool) (names []string, _ error) {
	for _, id := range ids {
		if cached[id] {
			continue
		}
		var name string
		if err := db.QueryRow("SELECT name FROM owners WHERE id = $1", id).Scan(&name); err != nil { // refused: filter-reads-all
			return nil, err
		}
		names = append(names, name)
		cached[id] = true
	}
	return names, nil
}

func skipsRepeatedKeys(db *sql.DB, ids []int) (names []string, _ error) {
	seen := map[int]bool{}
	for _, id := range ids {
		if seen[id] {
			continue
		}
		var name string
		if err := db.QueryRow("SELECT name FROM owners WHERE id = $1", id).Scan(&name); err != nil { // refused: none
			return nil, err
		}
		names = append(names, name)
		seen[id] = true
	}
	return names, nil
}

func exportsBlobs(db *sql.DB, ids []int, out io.Writer) error {
	for _, id := range ids {
		var photo []byte
		if err := db.QueryRow("SELECT photo FROM owners WHERE id = $1", id).Scan(&photo); err != nil { // refused: rows-are-streamed
			return err
		}
		out.Write(photo)
	}
	return nil
}

func keepsOnlyMatches(db *sqlx.DB, ids []int) (kept []string, _ error) {
	for _, id := range ids {
		var names []string
		if err := db.Select(&names, "SELECT name FROM dogs WHERE owner_id = $1", id); err != nil { // refused: rows-are-streamed
			return nil, err
		}
		for _, name := range names {
			if strings.Contains(name, "x") {
				kept = append(kept, name)
			}
		}
	}
	return kept, nil
}

func keepsOnlyTheLast(db *sqlx.DB, ids []int) (kept string, _ error) {
	for _, id := range ids {
		var names []string
		if err := db.Select(&names, "SELECT name FROM dogs WHERE owner_id = $1", id); err != nil { // refused: rows-are-streamed
			return "", err
		}
		for _, name := range names {
			fmt.Println(name)
			kept = name
		}
	}
	return kept, nil
}

func printsCursor(db *sql.DB, rows *sql.Rows) error {
	for rows.Next() {
		var id, dogs int
		var story string
		if err := rows.Scan(&id, &story); err != nil {
			return err
		}
		if err := db.QueryRow("SELECT COUNT(*) FROM dogs WHERE owner_id = $1", id).Scan(&dogs); err != nil { // refused: cursor-is-streamed
			return err
		}
		fmt.Println(story, dogs)
	}
	return rows.Err()
}

func breaksAfterFirstRow(db *sql.DB, ids []int) (names []string, _ error) {
	for _, id := range ids {
		rows, err := db.Query("SELECT name FROM dogs WHERE owner_id = $1 ORDER BY age", id) // refused: sql-rows-not-appended
		if err != nil {
			return nil, err
		}
		for rows.Next() {
			var name string
			if err := rows.Scan(&name); err != nil {
				return nil, err
			}
			names = append(names, name)
			break
		}
		rows.Close()
	}
	return names, nil
}
