// Package legacy is fixed as part of modules that declare old versions of Go.
package legacy

import "database/sql"

// Names returns the name of each owner.
func Names(db *sql.DB, ids []int64) ([]string, error) {
	var names []string
	for _, id := range ids {
		var name string
		if err := db.QueryRow("SELECT name FROM owners WHERE id = $1", id).Scan(&name); err != nil {
			return nil, err
		}
		names = append(names, name)
	}
	return names, nil
}

type kennel struct{ db *sql.DB }

// The package has its own use for these names.
var strings []string

func min(a, b float64) float64 { return a + b }
