package rawrefused

import (
	"database/sql"
)

type onlyQueryRow interface {
	QueryRow(string, ...any) *sql.Row
}

func noQuery(db onlyQueryRow, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(nameByID, id).Scan(&name); err != nil { // refused: sql-handle-lacks-method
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

func statementClosedFirst(db *sql.DB, ids []int64) error {
	stmt, err := db.Prepare(nameByID)
	if err != nil {
		return err
	}
	stmt.Close()
	for _, id := range ids {
		var name string
		if err := stmt.QueryRow(id).Scan(&name); err != nil { // refused: sql-prepared-used-otherwise
			return err
		}
	}
	return nil
}

func handleOfElement(dbs []*sql.DB) error {
	for id, db := range dbs {
		var name string
		if err := db.QueryRow(nameByID, id).Scan(&name); err != nil { // refused: x
			return err
		}
	}
	return nil
}
