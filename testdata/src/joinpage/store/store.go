// Package store loads lists for another package.
package store

import "github.com/jmoiron/sqlx"

type Car struct{ ID int64 }

func All(db *sqlx.DB) (cars []Car, err error) {
	err = db.Select(&cars, "SELECT * FROM cars ORDER BY id")
	return cars, err
}

func Newest(db *sqlx.DB) (cars []Car, err error) {
	err = db.Select(&cars, "SELECT * FROM cars ORDER BY id DESC LIMIT 100")
	return cars, err
}
