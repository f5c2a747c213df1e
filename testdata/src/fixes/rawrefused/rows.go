package rawrefused

import (
	"database/sql"
	"fmt"
)

func rowUsedTwice(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		row := db.QueryRow(nameByID, id) // refused: sql-row-used-twice
		fmt.Println(row.Err())
		var name string
		if err := row.Scan(&name); err != nil {
			return err
		}
	}
	return nil
}

func rowOnlyChecked(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		if err := db.QueryRow(nameByID, id).Err(); err != nil { // refused: sql-row-not-scanned
			return err
		}
	}
	return nil
}

func rowScannedSometimes(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		row := db.QueryRow(nameByID, id) // refused: sql-scanned-in-other-block
		if id > 1 {
			var name string
			if err := row.Scan(&name); err != nil {
				return err
			}
		}
	}
	return nil
}

func rowsDeclaredEarlier(db *sql.DB, ids []int64) error {
	var rows *sql.Rows
	var err error
	for _, id := range ids {
		if rows, err = db.Query(names, id); err != nil { // refused: sql-rows-not-declared
			return err
		}
		for rows.Next() {
			var name string
			if err := rows.Scan(&name); err != nil {
				return err
			}
		}
	}
	return nil
}

func rowsDrainedAfterScan(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		rows, err := db.Query(names, id) // refused: sql-cursor-used-otherwise
		if err != nil {
			return err
		}
		for rows.Next() {
			var name string
			if err := rows.Scan(&name); err != nil {
				return err
			}
		}
		drain(rows)
	}
	return nil
}

func rowsOnlyCounted(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		rows, err := db.Query(names, id) // refused: sql-rows-not-scanned
		if err != nil {
			return err
		}
		for rows.Next() {
			fmt.Println(id)
		}
	}
	return nil
}

func nextWithCondition(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		rows, err := db.Query(names, id) // refused: sql-cursor-used-otherwise
		if err != nil {
			return err
		}
		for n := 0; n < 3 && rows.Next(); n++ {
			var name string
			if err := rows.Scan(&name); err != nil {
				return err
			}
		}
	}
	return nil
}

func scanAfterLoop(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		rows, err := db.Query(names, id) // refused: sql-cursor-used-otherwise
		if err != nil {
			return err
		}
		for rows.Next() {
			break
		}
		var name string
		if err := rows.Scan(&name); err != nil {
			return err
		}
	}
	return nil
}

func scanInClosure(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		rows, err := db.Query(names, id) // refused: sql-scan-not-checked
		if err != nil {
			return err
		}
		for rows.Next() {
			var name string
			defer func() { report(rows.Scan(&name)) }()
		}
	}
	return nil
}

func onlyErrIsChecked(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		rows, _ := db.Query(names, id) // refused: sql-cursor-not-checked
		for rows.Next() {
			var name string
			if err := rows.Scan(&name); err != nil {
				return err
			}
		}
		if err := rows.Err(); err != nil {
			return err
		}
	}
	return nil
}

func errCompared(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		rows, err := db.Query(names, id) // refused: sql-cursor-used-otherwise
		if err != nil {
			return err
		}
		for rows.Next() {
			var name string
			if err := rows.Scan(&name); err != nil {
				return err
			}
		}
		fmt.Println(rows.Err() == nil)
	}
	return nil
}
