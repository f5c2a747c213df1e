package rawrefused

import (
	"database/sql"

	"github.com/google/uuid"
	"github.com/jmoiron/sqlx"
)

func destinationInInterface(db *sql.DB, dest any, ids []int64) error {
	for _, id := range ids {
		if err := db.QueryRow(nameByID, id).Scan(dest); err != nil { // refused: direct-destination-not-blank
			return err
		}
	}
	return nil
}

func uuidReused(db *sql.DB, ids []int64) error {
	var uid uuid.UUID
	for _, id := range ids {
		if err := db.QueryRow("SELECT uid FROM owners WHERE id = $1", id).Scan(&uid); err != nil { // refused: direct-scanner-not-blank
			return err
		}
	}
	return nil
}

func selectIntoStruct(db *sqlx.DB, ids []int64) error {
	for _, id := range ids {
		var d dog
		if err := db.Select(&d, names, id); err != nil { // refused: sqlx-select-into-no-slice
			return err
		}
	}
	return nil
}

func structScanIntoString(db *sqlx.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRowx(nameByID, id).StructScan(&name); err != nil { // refused: sql-row-not-scanned
			return err
		}
	}
	return nil
}

func countIntoList(db *sqlx.DB, ids []int64) error {
	for _, id := range ids {
		var counts []int
		if err := db.Select(&counts, "SELECT COUNT(*) FROM dogs WHERE owner_id = $1", id); err != nil { // refused: sql-summary-not-one-row
			return err
		}
	}
	return nil
}

func existsIntoStruct(db *sqlx.DB, ids []int64) error {
	for _, id := range ids {
		var answer struct{ Exists bool }
		if err := db.Get(&answer, "SELECT EXISTS (SELECT 1 FROM dogs WHERE id = $1)", id); err != nil { // refused: sql-summary-not-one-row
			return err
		}
	}
	return nil
}

func selectIntoField(db *sqlx.DB, home *struct{ Dogs []dog }, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		if err := db.Select(&home.Dogs, names, id); err != nil { // refused: sqlx-select-into-field
			return nil, err
		}
	}
	return all, nil
}

func getIntoInterface(db *sqlx.DB, dest any, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		if err := db.Get(dest, nameByID, id); err != nil { // refused: sqlx-destination-not-pointer
			return nil, err
		}
	}
	return all, nil
}

var sharedDog dog

func theDog() *dog { return &sharedDog }

func getIntoShared(db *sqlx.DB, ids []int64) error {
	for _, id := range ids {
		d := theDog()
		if err := db.Get(d, nameByID, id); err != nil { // refused: direct-destination-not-blank
			return err
		}
	}
	return nil
}
