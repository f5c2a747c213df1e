package bad

import (
	"fmt"

	"github.com/jmoiron/sqlx"
)

type Dog struct {
	ID, OwnerID int
	Name        string
}

func example(db *sqlx.DB, dogs []Dog) error {
	for _, dog := range dogs {
		var fee int
		if err := db.Get(&fee, "SELECT fee FROM prices WHERE name = 'walk'"); err != nil {
			return err
		}
		fmt.Println(dog.Name, fee)
	}
	return nil
}
