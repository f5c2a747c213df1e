package layersrefused

import "database/sql"

func ownerWhere(db *sql.DB, where string, args ...any) (o Owner, err error) {
	if len(args) == 0 {
		return o, sql.ErrNoRows
	}
	err = db.QueryRow("SELECT id FROM owners WHERE "+where, args...).Scan(&o.ID)
	return o, err
}

func callWithCondition(db *sql.DB, dogs []Dog) {
	for _, d := range dogs {
		o, err := ownerWhere(db, "id = ?", d.OwnerID) // refused: bykeys-condition-used-otherwise
		if err == nil {
			use(o)
		}
	}
}
