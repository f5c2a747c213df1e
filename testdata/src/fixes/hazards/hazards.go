// Package hazards holds one read beside many other calls. Those that may disturb it stand next to
// near misses that must not cost it its fix.
package hazards

import (
	"database/sql"
)

var names []string

func nameOf(db *sql.DB, id int) (name string) {
	if err := db.QueryRow("SELECT name FROM owners WHERE id = ?", id).Scan(&name); err != nil {
		panic(err)
	}
	return name
}
