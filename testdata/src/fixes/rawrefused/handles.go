package rawrefused

import (
	"database/sql"
	"fmt"
)

type embedsDB struct{ *sql.DB }

func structHandle(db embedsDB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(names, id).Scan(&name); err != nil { // refused: sql-handle-is-struct
			return err
		}
	}
	return nil
}

type onlyQueryRow interface {
	QueryRow(string, ...any) *sql.Row
}

func noQuery(db onlyQueryRow, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(names, id).Scan(&name); err != nil { // refused: sql-handle-returns-no-rows
			return err
		}
	}
	return nil
}

func preparedByCaller(stmt *sql.Stmt, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := stmt.QueryRow(id).Scan(&name); err != nil { // refused: sql-prepared-elsewhere
			return err
		}
	}
	return nil
}

func prepareErrorPrinted(db *sql.DB, ids []int64) error {
	stmt, err := db.Prepare(names)
	fmt.Println(err)
	for _, id := range ids {
		var name string
		if err := stmt.QueryRow(id).Scan(&name); err != nil { // refused: sql-prepare-not-removable
			return err
		}
	}
	return nil
}

func statementClosedFirst(db *sql.DB, ids []int64) error {
	stmt, err := db.Prepare(names)
	if err != nil {
		return err
	}
	stmt.Close()
	for _, id := range ids {
		var name string
		if err := stmt.QueryRow(id).Scan(&name); err != nil { // refused: sql-prepared-closed-early
			return err
		}
	}
	return nil
}

type getter interface {
	Get(dest any, query string, args ...any) error
	Select(dest any, query string, args ...any) error
}

func sumWithOnlySelect(db getter, ids []int64) error {
	for _, id := range ids {
		var sum int
		if err := db.Get(&sum, "SELECT SUM(age) FROM dogs WHERE owner_id = $1", id); err != nil { // refused: sqlx-summary-needs-queryx
			return err
		}
	}
	return nil
}
