package refused

import (
	"database/sql"

	"github.com/jmoiron/sqlx"
)

type appending []any

func (a *appending) Scan(v any) error {
	*a = append(*a, v)
	return nil
}

func ownScanner(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name appending
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: none
			return err
		}
	}
	return nil
}

func anyValue(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name any
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: none
			return err
		}
	}
	return nil
}

func rawBytes(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name sql.RawBytes
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: sql-row-not-scanned
			return err
		}
	}
	return nil
}

func localType(db *sql.DB, dogs []*Dog) error {
	type label string
	for _, d := range dogs {
		var name label
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: name-unavailable
			return err
		}
	}
	return nil
}

func reusedStruct(db *sqlx.DB, dogs []*Dog) error {
	var o Dog
	for _, d := range dogs {
		if err := db.Get(&o, byID, d.OwnerID); err != nil { // refused: direct-destination-not-blank
			return err
		}
	}
	return nil
}

func filledStruct(db *sqlx.DB, dogs []*Dog) error {
	for _, d := range dogs {
		o := Dog{OwnerID: 1}
		if err := db.Get(&o, byID, d.OwnerID); err != nil { // refused: none
			return err
		}
	}
	return nil
}

func touchedStruct(db *sqlx.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var o Dog
		o.Name = d.Name
		if err := db.Get(&o, byID, d.OwnerID); err != nil { // refused: direct-destination-not-blank
			return err
		}
	}
	return nil
}

type rowQuerier interface {
	QueryRow(string, ...any) *sql.Row
}

func singleRowHandle(db rowQuerier, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: sql-handle-lacks-method
			return err
		}
	}
	return nil
}

func rowNotRead(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		if err := db.QueryRow(byID, d.OwnerID).Err(); err != nil { // refused: sql-row-not-scanned
			return err
		}
	}
	return nil
}

func prepared(stmt *sql.Stmt, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := stmt.QueryRow(d.OwnerID).Scan(&name); err != nil { // refused: sql-prepared-elsewhere
			return err
		}
	}
	return nil
}
