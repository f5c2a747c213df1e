package refused

import (
	"database/sql"
	"log"
)

func skipsErrors(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: the loop carries on after an error
			continue
		}
	}
	return nil
}

func logsErrors(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: the loop carries on after an error
			log.Print(err)
		}
	}
	return nil
}

func sometimesReturns(db *sql.DB, dogs []*Dog, strict bool) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: the loop carries on after an error
			if strict {
				return err
			}
		}
	}
	return nil
}

func clearsError(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: the loop carries on after an error
			err = nil
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func searches(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: the loop may stop early
			return err
		}
		if name == "Joe" {
			break
		}
	}
	return nil
}

func finds(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: the loop may stop early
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
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: the function uses goto
			return err
		}
	}
done:
	return nil
}

func inSwitch(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		switch d.Name {
		case "Rex":
			var name string
			if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: the query is not directly in the loop
				return err
			}
		}
	}
	return nil
}

func listFromCall(db *sql.DB, dogs []*Dog) error {
	for _, d := range all(dogs) {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: the loop cannot be walked twice
			return err
		}
	}
	return nil
}

func all(dogs []*Dog) []*Dog { return dogs }

func overCursor(db *sql.DB, dogs []*Dog, rows *sql.Rows) error {
	for rows.Next() {
		var d Dog
		rows.Scan(&d.OwnerID)
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: the loop cannot be walked twice
			return err
		}
	}
	return nil
}

func hidesBuiltin(db *sql.DB, dogs []*Dog, make string) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: the fix cannot name a type or built-in that it needs
			return err
		}
	}
	return nil
}
