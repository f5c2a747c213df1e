package good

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
	owners, err := ownersByID(db, ownerIDs(dogs)) // one query with IN
	if err != nil {
		return err
	}
	for _, dog := range dogs {
		fmt.Println(dog.Name, owners[dog.OwnerID].Name)
	}
	return nil
}

func ownerIDs(dogs []Dog) (ids []int) {
	for _, dog := range dogs {
		ids = append(ids, dog.OwnerID)
	}
	return ids
}

func ownersByID(db *sqlx.DB, ids []int) (map[int]Owner, error) {
	query, args, err := sqlx.In("SELECT * FROM owners WHERE id IN (?)", ids)
	if err != nil {
		return nil, err
	}
	var owners []Owner
	err = db.Select(&owners, query, args...)
	byID := map[int]Owner{}
	for _, owner := range owners {
		byID[owner.ID] = owner
	}
	return byID, err
}
