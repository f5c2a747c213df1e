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
		rows, err := db.Query(names, id) // refused: sql-scan-not-checked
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

func scannerOfOneRow(tx *sql.Tx, ids []int64) error {
	for _, id := range ids {
		if _, err := scanOrBlank(tx.QueryRow(nameByID, id)); err != nil { // refused: sql-scanner-takes-one-row
			return err
		}
	}
	return nil
}

func report(error) {}

func closedAtOnce(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		rows, err := db.Query(names, id) // refused: sql-cursor-used-otherwise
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
		rows, failed := conn.Query(ctx, names, id) // refused: sql-cursor-used-otherwise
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

type scanner interface{ Scan(...any) error }

type numbered struct {
	ID   int64
	Name string
}

var scans int

func scanWithoutKey(row scanner) (*numbered, error) {
	var d numbered
	if err := row.Scan(&d.Name); err != nil {
		return nil, err
	}
	return &d, nil
}

func withoutKey(db *sql.DB, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		d, err := scanWithoutKey(db.QueryRow("SELECT name FROM dogs WHERE id = $1", id)) // refused: sql-scanner-lacks-key
		if err != nil {
			return nil, err
		}
		all = append(all, d.Name)
	}
	return all, nil
}

func scanChangingKey(row scanner) (*numbered, error) {
	var d numbered
	if err := row.Scan(&d.ID, &d.Name); err != nil {
		return nil, err
	}
	d.ID++
	return &d, nil
}

func changingKey(db *sql.DB, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		d, err := scanChangingKey(db.QueryRow("SELECT id, name FROM dogs WHERE id = $1", id)) // refused: sql-scanner-changes-key
		if err != nil {
			return nil, err
		}
		all = append(all, d.Name)
	}
	return all, nil
}

func scanHidingError(row scanner) (*numbered, error) {
	var d numbered
	if err := row.Scan(&d.ID, &d.Name); err != nil {
		return &d, nil
	}
	return &d, nil
}

func hidingError(db *sql.DB, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		d, err := scanHidingError(db.QueryRow("SELECT id, name FROM dogs WHERE id = $1", id)) // refused: sql-scanner-drops-error
		if err != nil {
			return nil, err
		}
		all = append(all, d.Name)
	}
	return all, nil
}

func scanCounting(row scanner) (*numbered, error) {
	var d numbered
	if err := row.Scan(&d.ID, &d.Name); err != nil {
		return nil, err
	}
	scans++
	return &d, nil
}

func counting(db *sql.DB, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		d, err := scanCounting(db.QueryRow("SELECT id, name FROM dogs WHERE id = $1", id)) // refused: sql-scanner-does-more
		if err != nil {
			return nil, err
		}
		all = append(all, d.Name)
	}
	return all, nil
}

func scanLoggingMiss(row scanner) (*numbered, error) {
	var d numbered
	if err := row.Scan(&d.ID, &d.Name); err != nil {
		if err == sql.ErrNoRows {
			d.Name = "none"
		}
		return nil, err
	}
	return &d, nil
}

func loggingMiss(db *sql.DB, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		d, err := scanLoggingMiss(db.QueryRow("SELECT id, name FROM dogs WHERE id = $1", id)) // refused: sql-scanner-miss-not-understood
		if err != nil {
			return nil, err
		}
		all = append(all, d.Name)
	}
	return all, nil
}

func scanWithValueOnMiss(row scanner) (*numbered, error) {
	var d numbered
	err := row.Scan(&d.ID, &d.Name)
	return &d, err
}

func withValueOnMiss(db *sql.DB, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		d, err := scanWithValueOnMiss(db.QueryRow("SELECT id, name FROM dogs WHERE id = $1", id)) // refused: sql-scanner-miss-has-value
		if err != nil {
			return nil, err
		}
		all = append(all, d.Name)
	}
	return all, nil
}

func scanWithDefault(name string, row scanner) (string, error) { return name, row.Scan(&name) }

func scannerTakesMore(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		if _, err := scanWithDefault("none", db.QueryRow(nameByID, id)); err != nil { // refused: sql-scanner-form
			return err
		}
	}
	return nil
}
