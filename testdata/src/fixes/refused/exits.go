package refused

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"

	"github.com/jackc/pgx/v5"
)

func findsWithErrorInResult(db *sql.DB, ids []int) (int, error) {
	for _, id := range ids {
		var name string
		err := db.QueryRow("SELECT name FROM owners WHERE id = $1", id).Scan(&name) // refused: search-reads-all
		if err != nil || name == "ann" {
			return id, err
		}
	}
	return 0, nil
}

func findsAndEncodes(db *sql.DB, ids []int, out *json.Encoder) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow("SELECT name FROM owners WHERE id = $1", id).Scan(&name); err != nil { // refused: search-reads-all
			return err
		}
		if name == "ann" {
			return out.Encode(id)
		}
	}
	return nil
}

func findsFreeID(db *sql.DB, ids []int) (int, error) {
	for _, id := range ids {
		var name string
		err := db.QueryRow("SELECT name FROM owners WHERE id = $1", id).Scan(&name) // refused: search-reads-all
		if errors.Is(err, sql.ErrNoRows) {
			return id, nil
		} else if err != nil {
			return 0, err
		}
	}
	return 0, nil
}

func answersNoForMissingRow(tx *sql.Tx, ids []int) (bool, error) {
	for _, id := range ids {
		var name string
		err := tx.QueryRow("SELECT name FROM owners WHERE id = $1", id).Scan(&name) // refused: error-ends-loop-quietly
		if errors.Is(err, sql.ErrNoRows) {
			return false, nil
		} else if err != nil {
			return false, err
		}
	}
	return true, nil
}

func answersNoInBatch(ctx context.Context, conn *pgx.Conn, ids []int) (bool, error) {
	for _, id := range ids {
		var name string
		err := conn.QueryRow(ctx, "SELECT name FROM owners WHERE id = $1", id).Scan(&name) // refused: error-ends-loop-quietly
		if errors.Is(err, pgx.ErrNoRows) {
			return false, nil
		} else if err != nil {
			return false, err
		}
	}
	return true, nil
}

func ignoreFailure(error) error { return nil }

func softenedName(db *sql.Tx, id int) (name string, _ error) {
	err := db.QueryRow("SELECT name FROM owners WHERE id = $1", id).Scan(&name)
	return name, ignoreFailure(err)
}

func nameOrDefault(db *sql.Tx, id int) (name string, err error) {
	defer func() {
		if err != nil {
			name, err = "nobody", nil
		}
	}()
	err = db.QueryRow("SELECT name FROM owners WHERE id = $1", id).Scan(&name)
	return name, err
}

func wrapperSwallowsError(tx *sql.Tx, ids []int) (names []string, _ error) {
	for _, id := range ids {
		name, err := softenedName(tx, id) // refused: error-does-not-end-loop
		if err != nil {
			return nil, err
		}
		names = append(names, name)
	}
	return names, nil
}

func deferredCallSwallowsError(tx *sql.Tx, ids []int) (names []string, _ error) {
	for _, id := range ids {
		name, err := nameOrDefault(tx, id) // refused: deferred-call-softens-failure
		if err != nil {
			return nil, err
		}
		names = append(names, name)
	}
	return names, nil
}
