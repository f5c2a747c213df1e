package bad

import "github.com/jmoiron/sqlx"

type Dog struct {
	ID, OwnerID int
	Name        string
}

func example(db *sqlx.DB, dogs []Dog) error {
	for _, dog := range dogs {
		if _, err := db.NamedExec("INSERT INTO dogs (name) VALUES (:name)", dog); err != nil {
			return err
		}
	}
	return nil
}
