package bad

import (
	"fmt"

	"github.com/jmoiron/sqlx"
)

type Dog struct {
	ID, OwnerID int
	Name        string
}

type Owner struct {
	ID   int
	Name string
}

func example(db *sqlx.DB, dogs []Dog) error {
	for _, dog := range dogs {
		var owner Owner
		if err := db.Get(&owner, "SELECT * FROM owners WHERE id = ?", dog.OwnerID); err != nil {
			return err
		}
		fmt.Println(dog.Name, owner.Name)
	}
	return nil
}
