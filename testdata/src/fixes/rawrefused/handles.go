package rawrefused

import (
	"database/sql"
	"fmt"
)

type embedsDB struct{ *sql.DB }

func structHandle(db embedsDB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(nameByID, id).Scan(&name); err != nil { // refused: none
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

func prepareErrorPrinted(db *sql.DB, ids []int64) error {
	stmt, err := db.Prepare(nameByID)
	fmt.Println(err)
	for _, id := range ids {
		var name string
		if err := stmt.QueryRow(id).Scan(&name); err != nil { // refused: sql-prepared-used-otherwise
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

type getter interface {
	Get(dest any, query string, args ...any) error
	Select(dest any, query string, args ...any) error
}

func sumWithOnlySelect(db getter, ids []int64) error {
	for _, id := range ids {
		var sum int
		if err := db.Get(&sum, "SELECT SUM(age) FROM dogs WHERE owner_id = $1", id); err != nil { // refused: sql-summary-not-zero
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
