package rawrefused

import (
	"context"
	"database/sql"

	"github.com/jackc/pgx/v5"
)

func scanWithColumns(rows *sql.Rows) (name string, err error) {
	if _, err := rows.Columns(); err != nil {
		return "", err
	}
	err = rows.Scan(&name)
	return name, err
}

func scannerDoesMore(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		rows, err := db.Query(names, id) // refused: sql-rows-other-use
		if err != nil {
			return err
		}
		for rows.Next() {
			if _, err := scanWithColumns(rows); err != nil {
				return err
			}
		}
	}
	return nil
}

func scanOrBlank(row *sql.Row) (string, error) {
	var name string
	if err := row.Scan(&name); err != nil {
		return "", nil
	}
	return name, nil
}

func scannerDropsError(tx *sql.Tx, ids []int64) error {
	for _, id := range ids {
		if _, err := scanOrBlank(tx.QueryRow(names, id)); err != nil { // refused: sql-scanner-drops-error
			return err
		}
	}
	return nil
}

func report(error) {}

func closedAtOnce(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		rows, err := db.Query(names, id) // refused: sql-rows-closed-early
		if err != nil {
			return err
		}
		defer report(rows.Close())
		for rows.Next() {
			var name string
			if err := rows.Scan(&name); err != nil {
				return err
			}
		}
	}
	return nil
}

func errAfterScanError(ctx context.Context, conn *pgx.Conn, ids []int64) (err error) {
	for _, id := range ids {
		rows, failed := conn.Query(ctx, names, id) // refused: pgx-err-repeats-scan-error
		if failed != nil {
			return failed
		}
		defer func() { err = rows.Err() }()
		for rows.Next() {
			var name string
			if err := rows.Scan(&name); err != nil {
				return err
			}
		}
	}
	return nil
}
