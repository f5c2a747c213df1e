package gormrefused

import (
	"github.com/jinzhu/gorm"

	. "example.com/fixtures/fixes/gormdb"
)

type Unmapped struct {
	ID      uint
	OwnerID uint `sql:"-"`
}

func withJinzhu(db *gorm.DB, ids []uint) {
	for _, id := range ids {
		var v Dog
		db.Where(&Dog{ID: id}).First(&v) // refused: jinzhu-condition-not-text
	}
	for _, id := range ids {
		var v int
		db.Model(&Hooked{}).Where("owner_id = ?", id).Count(&v) // refused: jinzhu-count-would-run-hook
	}
	for _, id := range ids {
		var v []string
		db.Model(&Dog{}).Where("owner_id = ?", id).Pluck("name", &v) // refused: jinzhu-finisher
	}
	for _, id := range ids {
		var v []Unmapped
		db.Find(&v, "owner_id = ?", id) // refused: jinzhu-key-not-in-row
	}
	for _, id := range ids {
		var v Dog
		db.Find(&v, "owner_id = ?", id) // refused: jinzhu-several-rows-into-one
	}
	for _, id := range ids {
		var v Keyless
		db.First(&v, "owner_id = ?", id) // refused: jinzhu-order-unknown
	}
	locked := db.Set("gorm:query_option", "FOR UPDATE")
	for _, id := range ids {
		var v Dog
		locked.First(&v, id) // refused: gorm-handle-has-conditions
	}
}
