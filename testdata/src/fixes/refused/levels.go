package refused

import "database/sql"

func keyComesFromThisRun(db *sql.DB, dogIDs []int64) error {
	for _, dogID := range dogIDs {
		var ownerID int64
		if err := db.QueryRow("SELECT owner_id FROM dogs WHERE id = ?", dogID).Scan(&ownerID); err != nil { // refused: none
			return err
		}
		var name string
		if err := db.QueryRow(byID, ownerID).Scan(&name); err != nil { // refused: key-batched-this-run
			return err
		}
	}
	return nil
}

func cursorComesFromThisRun(db *sql.DB, carIDs []int64) (names []string, _ error) {
	for _, carID := range carIDs {
		rows, err := db.Query("SELECT owner_id FROM owner_cars WHERE car_id = ?", carID) // refused: none
		if err != nil {
			return nil, err
		}
		for rows.Next() {
			var ownerID int64
			if err := rows.Scan(&ownerID); err != nil {
				return nil, err
			}
			var name string
			if err := db.QueryRow(byID, ownerID).Scan(&name); err != nil { // refused: cursor-batched-this-run
				return nil, err
			}
			names = append(names, name)
		}
		rows.Close()
	}
	return names, nil
}

type bossRow struct{ id int64 }

func (r *bossRow) Scan(id *int64) error {
	*id = r.id
	return nil
}

// loadBosses stands for what an earlier run wrote, which reads 1000 keys at a time.
func loadBosses(ids []int64) map[int64]*bossRow { return nil }

func lookupFillsKey(db *sql.DB, dogs []*Dog) error {
	bosses := loadBosses(nil)
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: input-assigned
			return err
		}
		bosses[d.OwnerID].Scan(&dogs[0].OwnerID)
	}
	return nil
}

func lookupHasComputedKey(db *sql.DB, ids []int64, shift func(int64) int64) error {
	bosses := loadBosses(nil)
	for _, id := range ids {
		var boss int64
		bosses[shift(id)].Scan(&boss)
		var name string
		if err := db.QueryRow(byID, boss).Scan(&name); err != nil { // refused: key-not-ahead
			return err
		}
	}
	return nil
}
