// Package impl implements the interfaces of package ports.
package impl

import (
	"database/sql"

	"example.com/fixtures/convention/ports"
)

var Plan = ports.Plan{Steps: []int{1, 2}}

func follow(owners Owners, plan ports.Plan) {
	for _, id := range plan.Marked {
		owners.FindOwner(id)
	}
}

type Owners struct{ DB *sql.DB }

func (o Owners) FindOwner(id int) (name string, err error) {
	err = o.DB.QueryRow("SELECT name FROM owners WHERE id = ?", id).Scan(&name)
	return name, err
}

func (o Owners) UpdateByID(id int) error {
	_, err := o.DB.Exec("UPDATE owners SET seen = 1 WHERE id = ?", id)
	return err
}

func (o Owners) Name(id int) string {
	name, _ := o.FindOwner(id)
	return name
}

func (Owners) GetLabel(int) string { return "" }

func (Owners) ListColours(int) ([]string, error) { return nil, nil }
