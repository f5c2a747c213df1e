// Package earlier holds what the fixes of an earlier release wrote, which must get no finding.
package earlier

import (
	"database/sql"
	"strconv"
	stringspkg "strings"
)

// Names returns the name of each owner.
func Names(db *sql.DB, ids []int64) ([]string, error) {
	var names []string
	ownersByID := loadOwnersByID(db, ids)
	for _, id := range ids {
		var name string
		if err := ownersByID[id].Scan(&name); err != nil {
			return nil, err
		}
		names = append(names, name)
	}
	return names, nil
}

// ownerRow is a row that loadOwnersByID read, or the error in its place.
type ownerRow struct {
	name string
	err  error
}

// Scan copies the row out. A nil row is a missing one.
func (r *ownerRow) Scan(name *string) error {
	if r == nil {
		return sql.ErrNoRows
	}
	*name = r.name
	return r.err
}

// loadOwnersByID reads the first row for each key, 1000 keys at a time.
// Errors are kept until the result is used.
func loadOwnersByID(db *sql.DB, ids []int64) map[int64]*ownerRow {
	found := make(map[int64]*ownerRow, len(ids))
	var keys []interface{}
	for _, id := range ids {
		if _, seen := found[id]; !seen {
			found[id], keys = nil, append(keys, id)
		}
	}
	load := func(chunk []interface{}) error {
		marks := make([]string, len(chunk))
		for i := range marks {
			marks[i] = "$" + strconv.Itoa(i+1)
		}
		query := "SELECT id AS batch_key, name FROM owners WHERE id IN (" + stringspkg.Join(marks, ", ") + ")"
		rows, err := db.Query(query, chunk...)
		if err != nil {
			return err
		}
		defer rows.Close()
		for rows.Next() {
			r := new(ownerRow)
			var id *int64
			r.err = rows.Scan(&id, &r.name)
			if id == nil {
				return r.err // the columns do not fit
			}
			if found[*id] == nil {
				found[*id] = r
			}
		}
		return rows.Err()
	}
	for start := 0; start < len(keys); start += 1000 {
		end := start + 1000
		if end > len(keys) {
			end = len(keys)
		}
		if err := load(keys[start:end]); err != nil {
			for id := range found {
				found[id] = &ownerRow{err: err}
			}
			break
		}
	}
	return found
}

type kennel struct{ db *sql.DB }

// The package has its own use for these names.
var strings []string

func min(a, b float64) float64 { return a + b }
