package refused

import "database/sql"

func cursorSearch(db *sql.DB, rows *sql.Rows) error {
	for rows.Next() {
		var d Dog
		if err := rows.Scan(&d.OwnerID); err != nil {
			return err
		}
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: cursor-left-unread
			return err
		}
		if name == "Joe" {
			break
		}
	}
	return rows.Err()
}

func cursorClosedEarly(db *sql.DB, rows *sql.Rows) error {
	for rows.Next() {
		var d Dog
		if err := rows.Scan(&d.OwnerID); err != nil {
			return err
		}
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: loop-has-no-list
			return err
		}
		if name == "Joe" {
			rows.Close()
		}
	}
	return rows.Err()
}

func cursorLendsBytes(db *sql.DB, rows *sql.Rows) error {
	for rows.Next() {
		var d Dog
		var photo sql.RawBytes
		if err := rows.Scan(&d.OwnerID, &photo); err != nil {
			return err
		}
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: loop-has-no-list
			return err
		}
	}
	return rows.Err()
}

func cursorFillsSharedRow(db *sql.DB, rows *sql.Rows) error {
	d := &Dog{}
	for rows.Next() {
		if err := rows.Scan(&d.OwnerID); err != nil {
			return err
		}
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: cursor-fills-outer-variable
			return err
		}
	}
	return rows.Err()
}

func cursorRowIsPrepared(db *sql.DB, rows *sql.Rows) error {
	for rows.Next() {
		var d Dog
		d.Name = "Rex"
		if err := rows.Scan(&d.OwnerID); err != nil {
			return err
		}
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: loop-has-no-list
			return err
		}
	}
	return rows.Err()
}

func cursorKeyChanges(db *sql.DB, rows *sql.Rows) error {
	for rows.Next() {
		var d Dog
		if err := rows.Scan(&d.OwnerID); err != nil {
			return err
		}
		d.OwnerID++
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: input-incremented
			return err
		}
	}
	return rows.Err()
}
