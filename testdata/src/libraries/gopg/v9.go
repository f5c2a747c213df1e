package gopg

import "github.com/go-pg/pg/v9"

func shorthands(db *pg.DB, ids []int) {
	for _, id := range ids {
		db.Select(&Dog{ID: id})                       // want `loopquery`
		db.Insert(&Dog{OwnerID: id})                  // want `loopwrite`
		db.Model(&Dog{}).Where("id = ?", id).Exists() // want `loopquery`
	}
}
