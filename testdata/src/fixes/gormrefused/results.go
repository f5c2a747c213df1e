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
}

func aggregates(db *gorm.DB, owners []Owner) {
	for _, o := range owners {
		var v []int
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Select("COUNT(*)").Scan(&v) // refused: gorm-aggregate-into-list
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
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Select("COUNT(*) + 1").Scan(&v) // refused: gorm-aggregate-unknown
	}
	for _, o := range owners {
		var v string
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Select("COUNT(*)").Scan(&v) // refused: gorm-aggregate-not-number
	}
	for _, o := range owners {
		var v int
		fmt.Println(db.Model(&Dog{}).Where("owner_id = ?", o.ID).Select("SUM(age)").Scan(&v).Error) // refused: gorm-aggregate-may-be-null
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
		v := Dog{ID: 1}
		db.First(&v, o.ID) // refused: direct-destination-not-blank
	}
	for _, o := range owners {
		v := Toy{Dog: &Dog{ID: 1}}
		db.First(&v.Dog, o.ID) // refused: direct-miss-changes-destination
	}
	for _, o := range owners {
		var v Dog
		fmt.Println(db.Last(&v, o.ID).Statement) // refused: gorm-result-used
	}
	for _, o := range owners {
		var v Dog
		last.result = db.Last(&v, o.ID) // refused: lookup-error-into-field
	}
}

func rowsAffected(db *gorm.DB, ids []uint) {
	for _, id := range ids {
		var dog Dog
		result := db.Find(&dog, id) // refused: lookup-result-used
		fmt.Println(result.RowsAffected)
	}
}

func earlierValues(db *gorm.DB, ids []uint, toys []Toy) {
	var dog Dog
	var dogs []Dog
	for _, id := range ids {
		db.First(&dog, id)                 // refused: direct-destination-not-blank
		db.Find(&dogs, "owner_id = ?", id) // refused: direct-destination-not-blank
	}
	for i := range toys {
		db.First(&toys[i].Dog, toys[i].DogID) // refused: direct-miss-changes-destination
	}
}

func keysNotInRow(db *gorm.DB, ids []uint) {
	for _, id := range ids {
		var v []Hooked
		db.Select("id").Find(&v, "owner_id = ?", id) // refused: gorm-hook-with-added-key
	}
	for _, id := range ids {
		var v []Dog
		db.Omit("OwnerID").Find(&v, "owner_id = ?", id) // refused: gorm-key-omitted
	}
	for _, id := range ids {
		var v []Keyless
		db.Model(&Toy{}).Joins("JOIN dogs ON dogs.id = dog_id").Find(&v, "dogs.age = ?", id) // refused: gorm-join-into-other-columns
	}
	for _, id := range ids {
		var v []Keyless
		db.Model(&Dog{}).Find(&v, "weight = ?", id) // refused: gorm-smaller-struct-key-unknown
	}
}

type counter interface {
	Dogs(id uint) (int64, error)
	Toys(id uint) (int64, error)
}

type counted struct{ db *gorm.DB }

var _ counter = counted{}

func (c counted) Dogs(id uint) (int64, error) {
	var dog Dog
	result := c.db.Find(&dog, id)
	return result.RowsAffected, result.Error
}

func (c counted) Toys(id uint) (int64, error) {
	n := c.db.Model(&Dog{ID: id}).Association("Toys").Count()
	return n, nil
}

func throughInterface(db *gorm.DB, ids []uint) {
	var c counter = counted{db}
	for _, id := range ids {
		c.Dogs(id) // refused: bykeys-tail-uses-holder
	}
	for _, id := range ids {
		c.Toys(id) // refused: bykeys-query-gives-no-error
	}
}
