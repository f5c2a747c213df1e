//go:build !memory

package layersrefused

import "github.com/jmoiron/sqlx"

func storedOwner(db *sqlx.DB, id int64) (o Owner, err error) {
	err = db.Get(&o, byID, id)
	return o, err
}

func storedOwnerOf(db *sqlx.DB, d Dog) (o Owner, err error) {
	err = db.Get(&o, byID, d.OwnerID)
	return o, err
}

type variantStore struct{ db *sqlx.DB }

func (s variantStore) variantOwner(id int64) (o Owner, err error) {
	err = s.db.Get(&o, byID, id)
	return o, err
}
