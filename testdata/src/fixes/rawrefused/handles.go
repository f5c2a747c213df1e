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

func handleByKey(shards map[int64]*sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := shards[id%2].QueryRow(nameByID, id).Scan(&name); err != nil { // refused: sql-handle-varies
			return err
		}
	}
	return nil
}

type lazyDog struct {
	db *sql.DB
	id int64
}

func handleInElement(dogs []lazyDog) error {
	for _, d := range dogs {
		var name string
		if err := d.db.QueryRow(nameByID, d.id).Scan(&name); err != nil { // refused: sql-handle-varies
			return err
		}
	}
	return nil
}
