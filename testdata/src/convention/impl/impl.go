// Package impl implements the interfaces of package ports.
package impl

import "database/sql"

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
