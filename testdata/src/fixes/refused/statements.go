package refused

import (
	"database/sql"
	"fmt"
)

func forUpdate(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow("SELECT name FROM owners WHERE id = ? FOR UPDATE", d.OwnerID).Scan(&name); err != nil { // refused: sql-locks-rows
			return err
		}
	}
	return nil
}

func volatile(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow("SELECT name FROM dogs WHERE owner_id = ? ORDER BY random()", d.OwnerID).Scan(&name); err != nil { // refused: sql-calls-function
			return err
		}
	}
	return nil
}

func ownAggregate(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow("SELECT median(age) FROM dogs WHERE owner_id = ?", d.OwnerID).Scan(&name); err != nil { // refused: sql-calls-function
			return err
		}
	}
	return nil
}

func orBesideKey(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow("SELECT name FROM owners WHERE id = ? AND active OR admin", d.OwnerID).Scan(&name); err != nil { // refused: sql-key-not-equated
			return err
		}
	}
	return nil
}

func inequality(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow("SELECT name FROM owners WHERE id >= ?", d.OwnerID).Scan(&name); err != nil { // refused: sql-key-not-equated
			return err
		}
	}
	return nil
}

func keyTwice(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow("SELECT name FROM owners WHERE id = $1 AND boss <> $1", d.OwnerID).Scan(&name); err != nil { // refused: sql-key-not-equated
			return err
		}
	}
	return nil
}

func keyInJoin(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow("SELECT o.name FROM owners o LEFT JOIN dogs d ON d.id = ?", d.OwnerID).Scan(&name); err != nil { // refused: sql-key-not-equated
			return err
		}
	}
	return nil
}

func keyIsAlias(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow("SELECT id + 1 AS n FROM owners WHERE n = ?", d.OwnerID).Scan(&name); err != nil { // refused: sql-key-not-equated
			return err
		}
	}
	return nil
}

func ordinal(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow("SELECT name FROM dogs WHERE owner_id = ? ORDER BY 1", d.OwnerID).Scan(&name); err != nil { // refused: sql-not-understood
			return err
		}
	}
	return nil
}

func union(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow("SELECT name FROM owners WHERE id = ? UNION SELECT 'nobody'", d.OwnerID).Scan(&name); err != nil { // refused: sql-not-understood
			return err
		}
	}
	return nil
}

func builtText(db *sql.DB, dogs []*Dog, column string) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(fmt.Sprintf("SELECT %s FROM owners WHERE id = ?", column), d.OwnerID).Scan(&name); err != nil { // refused: sql-text-not-fixed
			return err
		}
	}
	return nil
}

func changedText(db *sql.DB, dogs []*Dog) error {
	query := byID
	query += " AND active"
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(query, d.OwnerID).Scan(&name); err != nil { // refused: sql-text-not-fixed
			return err
		}
	}
	return nil
}
