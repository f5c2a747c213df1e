package refused

import (
	"database/sql"

	"github.com/Masterminds/squirrel"
)

type ownerNames interface {
	name(id int64) (string, error)
}

type storedNames struct{ db *sql.DB }

func (s storedNames) name(id int64) (name string, err error) {
	err = s.db.QueryRow(byID, id).Scan(&name)
	return name, err
}

var _ ownerNames = storedNames{}

func throughInterface(names ownerNames, dogs []*Dog) {
	for _, d := range dogs {
		name, _ := names.name(d.OwnerID) // refused: none
		println(name)
	}
}

func columnOf[T any](db *sql.DB, id int64) (value T, err error) {
	err = db.QueryRow(byID, id).Scan(&value)
	return value, err
}

func throughGeneric(db *sql.DB, dogs []*Dog) {
	for _, d := range dogs {
		_, _ = columnOf[string](db, d.OwnerID) // refused: helper-signature
	}
}

func throughOtherLibrary(db *sql.DB, dogs []*Dog) {
	for _, d := range dogs {
		var name string
		_ = squirrel.Select("name").From("owners").Where("id = ?", d.OwnerID).RunWith(db).Scan(&name) // refused: library-has-no-fixes
	}
}

type connectedDog struct {
	db      *sql.DB
	ownerID int64
}

func handleInElement(dogs []connectedDog) {
	for _, d := range dogs {
		var name string
		_ = d.db.QueryRow(byID, d.ownerID).Scan(&name) // refused: sql-handle-varies
	}
}
