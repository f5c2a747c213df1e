package refused

import (
	"context"
	"database/sql"
	"time"
)

func nameOrNothing(tx *sql.Tx, id int64) (string, error) {
	var name string
	if err := tx.QueryRow(numbered, id).Scan(&name); err != nil {
		return "", nil
	}
	return name, nil
}

func helperSwallowsError(tx *sql.Tx, dogs []*Dog) error {
	for _, d := range dogs {
		if _, err := nameOrNothing(tx, d.OwnerID); err != nil { // refused: error-does-not-end-loop
			return err
		}
	}
	return nil
}

func nameOrMissing(tx *sql.Tx, id int64) (name string, err error) {
	if err := tx.QueryRow(numbered, id).Scan(&name); err != nil {
		return "", sql.ErrNoRows
	}
	return name, nil
}

func helperCallsEveryErrorMissing(tx *sql.Tx, dogs []*Dog) error {
	for _, d := range dogs {
		if _, err := nameOrMissing(tx, d.OwnerID); err != nil && err != sql.ErrNoRows { // refused: error-does-not-end-loop
			return err
		}
	}
	return nil
}

func nameOrFirst(db *sql.DB, id int64) (name string, err error) {
	if id == 0 {
		id = 1
	}
	err = db.QueryRow(byID, id).Scan(&name)
	return name, err
}

func helperChangesKey(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		if _, err := nameOrFirst(db, d.OwnerID); err != nil { // refused: none
			return err
		}
	}
	return nil
}

func nameInTime(ctx context.Context, db *sql.DB, id int64) (name string, err error) {
	limited, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	err = db.QueryRowContext(limited, byID, id).Scan(&name)
	return name, err
}

func helperSetsDeadline(ctx context.Context, db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		if _, err := nameInTime(ctx, db, d.OwnerID); err != nil { // refused: none
			return err
		}
	}
	return nil
}

var pool *sql.DB

func nameFromPool(id int64) (name string, err error) {
	err = pool.QueryRow(byID, id).Scan(&name)
	return name, err
}

func hidesHelpersHandle(pool *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		if _, err := nameFromPool(d.OwnerID); err != nil { // refused: none
			return err
		}
	}
	return pool.Ping()
}

func connected() bool {
	lookups++
	return pool != nil
}

func mayHaveNoDatabase(dogs []*Dog) error {
	for _, d := range dogs {
		if !connected() {
			continue
		}
		if _, err := nameFromPool(d.OwnerID); err != nil { // refused: condition-may-switch-off
			return err
		}
	}
	return nil
}

func helperIsGenerated(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		if _, err := generatedName(db, d.OwnerID); err != nil { // refused: none
			return err
		}
	}
	return nil
}

func helperDependsOnBuild(db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		if _, err := taggedName(db, d.OwnerID); err != nil { // refused: none
			return err
		}
	}
	return nil
}

func ownerID(db *sql.DB, dogID int64) (int64, error) {
	var id int64
	err := db.QueryRow("SELECT owner_id FROM dogs WHERE id = ? OR name IS NULL", dogID).Scan(&id)
	return id, err
}

func keyFromQueryThatStays(db *sql.DB, dogIDs []int64) error {
	for _, dogID := range dogIDs {
		id, err := ownerID(db, dogID) // refused: sql-key-not-equated
		if err != nil {
			return err
		}
		var name string
		if err := db.QueryRow(byID, id).Scan(&name); err != nil { // refused: key-not-ahead
			return err
		}
	}
	return nil
}

func nameByCode(tx *sql.Tx, code string) (name string, err error) {
	if _, err := time.Parse(time.DateOnly, code); err != nil {
		return "", err
	}
	err = tx.QueryRow("SELECT name FROM owners WHERE joined = $1", code).Scan(&name)
	return name, err
}

func helperValidatesKey(tx *sql.Tx, codes []string) error {
	for _, code := range codes {
		if _, err := nameByCode(tx, code); err != nil { // refused: sql-one-row-of-many
			return err
		}
	}
	return nil
}
