package refused

import (
	"database/sql"
	"database/sql/driver"
)

type scrambled int64

func (s scrambled) Value() (driver.Value, error) { return int64(s) ^ 1, nil }

func valuerKey(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, scrambled(d.OwnerID)).Scan(&name); err != nil { // refused: bykeys-query-key-type
			return err
		}
	}
	return nil
}

func nilKey(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.VetID).Scan(&name); err != nil { // refused: none
			return err
		}
	}
	return nil
}

func twoKeys(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow("SELECT name FROM owners WHERE id = ? AND name = ?", d.OwnerID, d.Name).Scan(&name); err != nil { // refused: several-keys
			return err
		}
	}
	return nil
}

var lookups int

func ownerOf(d *Dog) int64 {
	lookups++
	return d.OwnerID
}

func keyFromCall(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, ownerOf(d)).Scan(&name); err != nil { // refused: key-not-ahead
			return err
		}
	}
	return nil
}

func keyMayPanic(db *sql.DB, dogs []*Dog, ids []int64) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, ids[d.OwnerID]).Scan(&name); err != nil { // refused: key-not-ahead
			return err
		}
	}
	return nil
}

func filterFromCall(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow("SELECT name FROM owners WHERE id = ? AND boss = ?", d.OwnerID, ownerOf(dogs[0])).Scan(&name); err != nil { // refused: direct-argument-has-effects
			return err
		}
	}
	return nil
}

func filterOfAnyType(db *sql.DB, dogs []*Dog, boss any) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow("SELECT name FROM owners WHERE id = ? AND boss = ?", d.OwnerID, boss).Scan(&name); err != nil { // refused: none
			return err
		}
	}
	return nil
}

func guardFromCall(tx *sql.Tx, dogs []*Dog) error {
	for _, d := range dogs {
		if ownerOf(d) == 0 {
			continue
		}
		var name string
		if err := tx.QueryRow(numbered, d.OwnerID).Scan(&name); err != nil { // refused: filter-reads-all
			return err
		}
	}
	return nil
}

func guardChanges(tx *sql.Tx, dogs []*Dog) error {
	seen := map[int64]bool{}
	for _, d := range dogs {
		if seen[d.OwnerID] {
			continue
		}
		seen[d.OwnerID] = true
		var name string
		if err := tx.QueryRow(numbered, d.OwnerID).Scan(&name); err != nil { // refused: condition-not-ahead
			return err
		}
	}
	return nil
}

func guardMayPanic(tx *sql.Tx, dogs []*Dog) error {
	for _, d := range dogs {
		if d.Name != "" && *d.VetID == 1 {
			continue
		}
		var name string
		if err := tx.QueryRow(numbered, d.OwnerID).Scan(&name); err != nil { // refused: filter-reads-all
			return err
		}
	}
	return nil
}

func handleDeclaredInLoop(primary *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		db := primary
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: none
			return err
		}
	}
	return nil
}
