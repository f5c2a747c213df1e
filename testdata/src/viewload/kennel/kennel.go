// Package kennel holds models whose methods query.
package kennel

import (
	"database/sql"
	"encoding/json"
	"fmt"

	"gorm.io/gorm"
)

var (
	DB  *sql.DB
	ORM *gorm.DB
)

func Name(id int) (name string) {
	_ = DB.QueryRow("SELECT name FROM names WHERE id = ?", id).Scan(&name)
	return name
}

type Dog struct{ ID, OwnerID int }

func (d Dog) String() string               { return Name(d.OwnerID) }
func (d Dog) MarshalJSON() ([]byte, error) { return json.Marshal(Name(d.OwnerID)) }
func (d Dog) OwnerName() string            { return Name(d.OwnerID) }
func (d Dog) Tag() int                     { return d.ID }

type Cat struct{ ID int }

func (c *Cat) String() string               { return Name(c.ID) }
func (c *Cat) MarshalJSON() ([]byte, error) { return json.Marshal(Name(c.ID)) }

type Breed int

func (b Breed) MarshalText() ([]byte, error) { return []byte(Name(int(b))), nil }

type Escape struct{ DogID int }

func (e Escape) Error() string { return Name(e.DogID) }

type Badge struct{ ID int }

func (b Badge) Format(f fmt.State, _ rune) { fmt.Fprint(f, Name(b.ID)) }

// A Pack renders itself without its dogs.
type Pack struct{ Dogs []Dog }

func (p Pack) String() string               { return "pack" }
func (p Pack) MarshalJSON() ([]byte, error) { return json.Marshal(len(p.Dogs)) }

type Owner struct {
	ID   int
	Name string
	Dogs []Dog
}

func (o *Owner) GetDogs() []Dog {
	if o.Dogs == nil {
		ORM.Where("owner_id = ?", o.ID).Find(&o.Dogs)
	}
	return o.Dogs
}
