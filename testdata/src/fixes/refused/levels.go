package refused

import "database/sql"

func keyComesFromThisRun(db *sql.DB, dogIDs []int64) error {
	for _, dogID := range dogIDs {
		var ownerID int64
		if err := db.QueryRow("SELECT owner_id FROM dogs WHERE id = ?", dogID).Scan(&ownerID); err != nil { // refused: none
			return err
		}
		var name string
		if err := db.QueryRow(byID, ownerID).Scan(&name); err != nil { // refused: none
			return err
		}
	}
	return nil
}

func queryUnderInnerCursor(db *sql.DB, carIDs []int64) (names []string, _ error) {
	for _, carID := range carIDs {
		rows, err := db.Query("SELECT owner_id FROM owner_cars WHERE car_id = ?", carID) // refused: sql-row-code-reaches-outside
		if err != nil {
			return nil, err
		}
		for rows.Next() {
			var ownerID int64
			if err := rows.Scan(&ownerID); err != nil {
				return nil, err
			}
			var name string
			if err := db.QueryRow(byID, ownerID).Scan(&name); err != nil { // refused: none
				return nil, err
			}
			names = append(names, name)
		}
		rows.Close()
	}
	return names, nil
}
