package refused

import (
	"database/sql"
	"log"
)

func skipsErrors(tx *sql.Tx, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := tx.QueryRow(numbered, d.OwnerID).Scan(&name); err != nil { // refused: error-does-not-end-loop
			continue
		}
	}
	return nil
}

func logsErrors(tx *sql.Tx, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := tx.QueryRow(numbered, d.OwnerID).Scan(&name); err != nil { // refused: error-does-not-end-loop
			log.Print(err)
		}
	}
	return nil
}

func sometimesReturns(tx *sql.Tx, dogs []*Dog, strict bool) error {
	for _, d := range dogs {
		var name string
		if err := tx.QueryRow(numbered, d.OwnerID).Scan(&name); err != nil { // refused: error-does-not-end-loop
			if strict {
				return err
			}
		}
	}
	return nil
}

func clearsError(tx *sql.Tx, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := tx.QueryRow(numbered, d.OwnerID).Scan(&name); err != nil { // refused: error-does-not-end-loop
			err = nil
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func searches(tx *sql.Tx, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := tx.QueryRow(numbered, d.OwnerID).Scan(&name); err != nil { // refused: loop-stops-early
			return err
		}
		if name == "Joe" {
			break
		}
	}
	return nil
}

func finds(tx *sql.Tx, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := tx.QueryRow(numbered, d.OwnerID).Scan(&name); err != nil { // refused: loop-stops-early
			return err
		}
		if name == "Joe" {
			return nil
		}
	}
	return nil
}

func jumps(db *sql.DB, dogs []*Dog) error {
	if db == nil {
		goto done
	}
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: function-uses-goto
			return err
		}
	}
done:
	return nil
}

func hidesBuiltin(db *sql.DB, dogs []*Dog, make string) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: name-unavailable
			return err
		}
	}
	return nil
}
