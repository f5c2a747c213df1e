// Package wrapped has a helper of which one loop has been fixed.
package wrapped

import "database/sql"

func nameOf(db *sql.DB, id int64) (string, error) { return nameOfWith(db, id, nil) }

func nameOfWith(db *sql.DB, id int64, names map[int64]string) (string, error) {
	name, ok := names[id]
	if !ok {
		if err := db.QueryRow("SELECT name FROM owners WHERE id = ?", id).Scan(&name); err != nil {
			return "", err
		}
	}
	return name, nil
}

func Fixed(db *sql.DB, ids []int64, preload func([]int64) map[int64]string) {
	names := preload(ids)
	for _, id := range ids {
		println(nameOfWith(db, id, names))
	}
}

func Left(db *sql.DB, ids []int64) {
	for _, id := range ids {
		println(nameOf(db, id))
	}
}
