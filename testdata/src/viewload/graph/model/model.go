package model

import "database/sql"

var DB *sql.DB

type Dog struct{ ID, OwnerID, VetID, BreedID int }

// Toys is bound to a field of the schema, with no resolver.
func (d *Dog) Toys() (n int, err error) {
	err = DB.QueryRow("SELECT COUNT(*) FROM toys WHERE dog_id = ?", d.ID).Scan(&n)
	return n, err
}

type Owner struct{ ID, CityID int }

type Kennel struct{ ID int }
