package rawrefused

import (
	"context"
	"database/sql"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jmoiron/sqlx"
)

func destinationInInterface(db *sql.DB, dest any, ids []int64) error {
	for _, id := range ids {
		if err := db.QueryRow(names, id).Scan(dest); err != nil { // refused: sql-destination-not-pointer
			return err
		}
	}
	return nil
}

func destinationFromCaller(db *sql.DB, dest *string, ids []int64) error {
	for _, id := range ids {
		if err := db.QueryRow(names, id).Scan(dest); err != nil { // refused: sql-destination-may-be-nil
			return err
		}
	}
	return nil
}

func uuidReused(db *sql.DB, ids []int64) error {
	var uid uuid.UUID
	for _, id := range ids {
		if err := db.QueryRow("SELECT uid FROM owners WHERE id = $1", id).Scan(&uid); err != nil { // refused: sql-uuid-reused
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
		if err := db.QueryRowx(names, id).StructScan(&name); err != nil { // refused: sqlx-struct-scan-into-no-struct
			return err
		}
	}
	return nil
}

func countIntoList(db *sqlx.DB, ids []int64) error {
	for _, id := range ids {
		var counts []int
		if err := db.Select(&counts, "SELECT COUNT(*) FROM dogs WHERE owner_id = $1", id); err != nil { // refused: sqlx-summary-into-list
			return err
		}
	}
	return nil
}

func existsIntoStruct(db *sqlx.DB, ids []int64) error {
	for _, id := range ids {
		var answer struct{ Exists bool }
		if err := db.Get(&answer, "SELECT EXISTS (SELECT 1 FROM dogs WHERE id = $1)", id); err != nil { // refused: sqlx-exists-into-struct
			return err
		}
	}
	return nil
}

type (
	batched       struct{ BatchKey int }
	embedsBatched struct {
		batched
		Name string
	}
	taggedAsKey struct {
		Name string
		Lot  int `json:"batch_key,omitempty"`
	}
)

func fieldNamedLikeKey(db *sqlx.DB, ids []int64) error {
	for _, id := range ids {
		var d embedsBatched
		if err := db.Get(&d, names, id); err != nil { // refused: sqlx-field-named-like-alias
			return err
		}
	}
	return nil
}

func fieldTaggedLikeKey(db *sqlx.DB, ids []int64) error {
	for _, id := range ids {
		var d taggedAsKey
		if err := db.Get(&d, names, id); err != nil { // refused: sqlx-field-named-like-alias
			return err
		}
	}
	return nil
}

func collectsMaps(ctx context.Context, conn *pgx.Conn, ids []int64) error {
	for _, id := range ids {
		rows, _ := conn.Query(ctx, names, id) // refused: pgx-collected-type
		_, err := pgx.CollectRows(rows, pgx.RowTo[map[string]any])
		if err != nil {
			return err
		}
	}
	return nil
}
