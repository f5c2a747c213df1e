package good

import (
	"fmt"

	"github.com/jmoiron/sqlx"
)

type Dog struct {
	ID, OwnerID int
	Name        string
}

func example(db *sqlx.DB, dogs []Dog) error {
	var fee int
	if err := db.Get(&fee, "SELECT fee FROM prices WHERE name = 'walk'"); err != nil {
		return err
	}
	for _, dog := range dogs {
		fmt.Println(dog.Name, fee)
	}
	return nil
}
