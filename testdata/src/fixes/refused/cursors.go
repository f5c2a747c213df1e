package refused

import "database/sql"

func cursorSearch(db *sql.DB, rows *sql.Rows) error {
	for rows.Next() {
		var d Dog
		if err := rows.Scan(&d.OwnerID); err != nil {
			return err
		}
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: the loop may stop early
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
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: the loop cannot be walked twice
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
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: the loop cannot be walked twice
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
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: the cursor is scanned into a variable that outlives the iteration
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
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: the loop cannot be walked twice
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
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: the loop may change the key, a filter or the list
			return err
		}
	}
	return rows.Err()
}
