package earlier

import "database/sql"

import stringspkg "strings"

func (k *kennel) check(ids []int) error {
	dogsByID := loadDogsByID(k.db, ids)
	for _, id := range ids {
		var age int
		if err := dogsByID[id].Scan(&age); err != nil {
			return err
		}
	}
	return nil
}

// dogRow is a row that loadDogsByID read, or the error in its place.
type dogRow struct {
	age int
	err error
}

// Scan copies the row out. A nil row is a missing one.
func (r *dogRow) Scan(age *int) error {
	if r == nil {
		return sql.ErrNoRows
	}
	*age = r.age
	return r.err
}

// loadDogsByID reads the first row for each key, 1000 keys at a time.
// Errors are kept until the result is used.
func loadDogsByID(db *sql.DB, ids []int) map[int]*dogRow {
	found := make(map[int]*dogRow, len(ids))
	var keys []interface{}
	for _, id := range ids {
		if _, seen := found[id]; !seen {
			found[id], keys = nil, append(keys, id)
		}
	}
	load := func(chunk []interface{}) error {
		query := "SELECT id AS batch_key, age FROM dogs WHERE id IN (?" + stringspkg.Repeat(", ?", len(chunk)-1) + ")"
		rows, err := db.Query(query, chunk...)
		if err != nil {
			return err
		}
		defer rows.Close()
		for rows.Next() {
			r := new(dogRow)
			var id *int
			r.err = rows.Scan(&id, &r.age)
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
				found[id] = &dogRow{err: err}
			}
			break
		}
	}
	return found
}
