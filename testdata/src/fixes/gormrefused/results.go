package gormrefused

import (
	"fmt"

	"gorm.io/gorm"

	. "example.com/fixtures/fixes/gormdb"
)

func columns(db *gorm.DB, owners []Owner) {
	for _, o := range owners {
		var v []int
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Find(&v) // refused: gorm-no-column-selected
	}
	for _, o := range owners {
		var v []int
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Select("id").Pluck("age", &v) // refused: gorm-two-select-lists
	}
	for _, o := range owners {
		var v []int
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Pluck("ownerId", &v) // refused: gorm-selected-name-unknown
	}
	for _, o := range owners {
		var v []int
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Select("id, age").Find(&v) // refused: gorm-several-columns-into-one
	}
	for _, o := range owners {
		var v int
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Select("age").Scan(&v) // refused: gorm-several-rows-into-one
	}
	for _, o := range owners {
		var v int
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Select("age").Row().Scan(&v) // refused: gorm-row-not-aggregate
	}
	for _, o := range owners {
		var v []Dog
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Select("age AS owner_id").Find(&v) // refused: gorm-alias-shadows-key
	}
	for _, o := range owners {
		var v Clashing
		db.First(&v, o.ID) // refused: gorm-added-name-taken
	}
}

func aggregates(db *gorm.DB, owners []Owner, most int) {
	for _, o := range owners {
		var v []int
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Select("COUNT(*)").Scan(&v) // refused: gorm-aggregate-into-list
	}
	for _, o := range owners {
		var v int
		fmt.Println(db.Model(&Dog{}).Where("owner_id = ?", o.ID).Select("COUNT(*)").Scan(&v).RowsAffected) // refused: gorm-aggregate-rows-affected
	}
	for _, o := range owners {
		var v Dog
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Select("COUNT(*) AS age").Take(&v) // refused: gorm-aggregate-as-record
	}
	for _, o := range owners {
		var v int
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Select("COUNT(*)").Order("age").Scan(&v) // refused: gorm-aggregate-ordered
	}
	for _, o := range owners {
		var v int
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Select("COUNT(*)").Limit(most).Scan(&v) // refused: gorm-aggregate-limited
	}
	for _, o := range owners {
		var v int
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Select("COUNT(*) + 1").Scan(&v) // refused: gorm-aggregate-unknown
	}
	for _, o := range owners {
		var v string
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Select("COUNT(*)").Scan(&v) // refused: gorm-aggregate-not-number
	}
	for _, o := range owners {
		var v int
		fmt.Println(db.Model(&Dog{}).Where("owner_id = ?", o.ID).Select("SUM(age)").Scan(&v).Error) // refused: gorm-null-aggregate-goes-on
	}
}

func destinations(db *gorm.DB, owners []Owner, anything any, last *struct{ result *gorm.DB }) {
	for _, o := range owners {
		var v int
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Select("MIN(age), MAX(age)").Row().Scan(&v, &v) // refused: gorm-row-not-one-scan
	}
	for _, o := range owners {
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Find(anything) // refused: gorm-destination-not-pointer
	}
	for _, o := range owners {
		var v *[]Dog
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Find(&v) // refused: gorm-pointer-to-pointer
	}
	for _, o := range owners {
		var v []Dog
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).First(&v) // refused: gorm-record-into-other
	}
	for _, o := range owners {
		var v []Dog
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Pluck("age", &v) // refused: gorm-column-into-struct
	}
	for _, o := range owners {
		var v []*int
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Pluck("age", &v) // refused: gorm-list-of-column-pointers
	}
	for _, o := range owners {
		var v []byte
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Pluck("age", &v) // refused: gorm-byte-slice
	}
	for _, o := range owners {
		var v []map[string]any
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Find(&v) // refused: gorm-destination-type
	}
	for _, o := range owners {
		var v Hooked
		db.First(&v, o.ID) // refused: gorm-find-hook
	}
	for _, o := range owners {
		var v Document
		db.First(&v, o.ID) // refused: gorm-field-not-copyable
	}
	for _, o := range owners {
		v := Dog{ID: 1}
		db.First(&v, o.ID) // refused: gorm-destination-reused
	}
	for _, o := range owners {
		v := Toy{Dog: &Dog{ID: 1}}
		db.First(&v.Dog, o.ID) // refused: gorm-struct-field-may-be-set
	}
	for _, o := range owners {
		var v Dog
		fmt.Println(db.Last(&v, o.ID).Statement) // refused: gorm-result-used
	}
	for _, o := range owners {
		var v Dog
		last.result = db.Last(&v, o.ID) // refused: gorm-result-not-local
	}
}

func earlierValues(db *gorm.DB, ids []uint, toys []Toy) {
	var dog Dog
	var dogs []Dog
	for _, id := range ids {
		db.First(&dog, id)                 // refused: gorm-destination-reused
		db.Find(&dogs, "owner_id = ?", id) // refused: gorm-destination-reused
	}
	for i := range toys {
		db.First(&toys[i].Dog, toys[i].DogID) // refused: gorm-element-field-may-be-set
	}
}
