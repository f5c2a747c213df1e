//go:build !memory

package refused

import "database/sql"

func taggedName(db *sql.DB, id int64) (name string, err error) {
	err = db.QueryRow(byID, id).Scan(&name)
	return name, err
}
