package good

import "github.com/jmoiron/sqlx"

type Dog struct {
	ID, OwnerID int
	Name        string
}

func example(db *sqlx.DB, dogs []Dog) error {
	if _, err := db.NamedExec("INSERT INTO dogs (name) VALUES (:name)", dogs); err != nil {
		return err
	}
	return nil
}
