package gormrefused

import (
	"time"

	"gorm.io/gorm"

	. "example.com/fixtures/fixes/gormdb"
)

func conditions(db *gorm.DB, owners []Owner, text string, ages []any, example Dog) {
	for _, o := range owners {
		var v []Dog
		db.Where(&Dog{ID: o.ID}).Find(&v) // refused: none
	}
	for _, o := range owners {
		var v []Dog
		db.Where(example).Where("owner_id = ?", o.ID).Find(&v) // refused: gorm-struct-value-condition
	}
	for _, o := range owners {
		var v []Dog
		db.Where("name", o.Nick).Find(&v) // refused: gorm-key-may-become-is-null
	}
	for _, o := range owners {
		var v []Dog
		db.Where("owner_id = ?", o.ID).Or("age = 1").Find(&v) // refused: gorm-or
	}
	for _, o := range owners {
		var v []Dog
		db.Where("owner_id = ? OR age = 1", o.ID).Find(&v) // refused: gorm-key-not-equated
	}
	for _, o := range owners {
		var v []Dog
		db.Where("1 = ?", o.ID).Find(&v) // refused: gorm-key-not-equated
	}
	for _, o := range owners {
		var v []Dog
		db.Not("owner_id = ?", o.ID).Find(&v) // refused: gorm-key-in-not
	}
	for _, o := range owners {
		var v []Dog
		db.Where("owner_id = ?", o.ID).Where("age=1\nOR age=2").Find(&v) // refused: gorm-or-without-spaces
	}
	for _, o := range owners {
		var v []Dog
		db.Where("owner_id = ? ORDER BY age", o.ID).Find(&v) // refused: gorm-order-in-condition
	}
	for _, o := range owners {
		var v []Dog
		db.Where(text).Where("owner_id = ?", o.ID).Find(&v) // refused: gorm-condition-not-constant
	}
	for _, o := range owners {
		var v []Dog
		db.Where("owner_id = ? AND name = ?", o.ID, o.Name).Find(&v) // refused: gorm-other-argument-varies
	}
	for _, o := range owners {
		var v []Dog
		db.Where("owner_id = ?", o.ID).Where("name = ?", o.Name).Find(&v) // refused: gorm-second-key
	}
	for _, o := range owners {
		var v []Dog
		db.Where("owner_id = ? AND age IN ?", o.ID, ages).Find(&v) // refused: gorm-argument-not-plain
	}
	for _, o := range owners {
		var v []Dog
		db.Where(map[string]any{"owner_id": o.ID, "age": 1}).Find(&v) // refused: gorm-map-not-one-entry
	}
	for _, o := range owners {
		var v []Dog
		db.Where(map[string]any{text: o.ID}).Find(&v) // refused: gorm-map-column-unknown
	}
	for _, o := range owners {
		var v []Dog
		db.Joins("JOIN toys ON toys.dog_id = dogs.id").Where(map[string]any{"owner_id": o.ID}).Find(&v) // refused: gorm-map-column-under-join
	}
}

func statements(db *gorm.DB, owners []Owner, text string) {
	for _, o := range owners {
		var v []Dog
		db.Where(text, o.ID).Find(&v) // refused: gorm-sql-not-constant
	}
	for _, o := range owners {
		var v []Dog
		db.Where("(owner_id = ?", o.ID).Find(&v) // refused: gorm-sql-unparsed
	}
	for _, o := range owners {
		var v []Dog
		db.Where("owner_id = ? AND name <> 'a@b'", o.ID).Find(&v) // refused: gorm-sql-named-parameter
	}
	for _, o := range owners {
		var v []Dog
		db.Where("owner_id = $1", o.ID).Find(&v) // refused: gorm-sql-numbered-parameter
	}
	for _, o := range owners {
		var v []Dog
		db.Where("name <> '?' AND owner_id = ?", o.ID).Find(&v) // refused: gorm-sql-parameter-count
	}
	for _, o := range owners {
		var v []Dog
		db.Where("owner_id = ? -- the owner", o.ID).Find(&v) // refused: gorm-sql-comment
	}
	for _, o := range owners {
		var v []Dog
		db.Raw("SELECT * FROM dogs WHERE owner_id = ? UNION SELECT * FROM strays", o.ID).Scan(&v) // refused: orm-sql-union
	}
	for _, o := range owners {
		var v []Dog
		db.Select("id, COUNT(*) OVER () AS age").Where("owner_id = ?", o.ID).Find(&v) // refused: orm-sql-groups
	}
	for _, o := range owners {
		var v []Dog
		db.Raw("SELECT * FROM dogs WHERE owner_id = ? FOR UPDATE", o.ID).Scan(&v) // refused: orm-sql-locks
	}
	for _, o := range owners {
		var v []Dog
		db.Select("DISTINCT age").Where("owner_id = ?", o.ID).Find(&v) // refused: orm-sql-groups
	}
	for _, o := range owners {
		var v []Dog
		db.Raw("SELECT * FROM dogs WHERE owner_id = ? LIMIT 2", o.ID).Scan(&v) // refused: orm-sql-limits
	}
	for _, o := range owners {
		var v []Dog
		db.Where("owner_id = ?", o.ID).Order("random()").Find(&v) // refused: orm-sql-calls-function
	}
	for _, o := range owners {
		var v []Dog
		db.Raw("SELECT * FROM dogs").Find(&v, o.ID) // refused: gorm-raw-with-conditions
	}
}

func keys(db *gorm.DB, owners []Owner, current uint) {
	for _, o := range owners {
		var v Dog
		db.First(&v, o.Code) // refused: gorm-inline-key-type
	}
	for _, o := range owners {
		var v Keyless
		db.First(&v, o.ID) // refused: gorm-inline-key-without-column
	}
	for _, o := range owners {
		var v Dog
		db.First(&v, "born = ?", time.Unix(int64(o.ID), 0)) // refused: bykeys-query-key-type
	}
	for _, o := range owners {
		var v []Dog
		db.Find(&v, "age = ?", uint8(o.ID)) // refused: bykeys-query-key-type
	}
	for _, o := range owners {
		var v []Dog
		db.Find(&v, "name = ?", o.ID) // refused: gorm-integer-key-for-other-column
	}
	for _, o := range owners {
		var v []Dog
		current = o.ID
		db.Find(&v, "owner_id = ?", current) // refused: gorm-no-key
	}
	for _, o := range owners {
		var v []Car
		db.Joins("JOIN owner_cars ON car_id = cars.id AND owner_id = ?", o.ID).Joins("JOIN dogs ON car_passengers = cars.id").Find(&v) // refused: gorm-key-ambiguous
	}
}

func unsteadyKeys(db *gorm.DB, owners []Owner, dogs []Dog) {
	for _, d := range dogs {
		var owner Owner
		db.Where(d.OwnerID).First(&owner) // refused: key-may-be-nil
	}
	for _, o := range owners {
		var dogs []Dog
		o.ID++
		db.Model(&o).Association("Dogs").Find(&dogs) // refused: input-incremented
	}
}

func parentInVariable(db *gorm.DB, ids []uint) {
	for _, id := range ids {
		o := Owner{ID: id}
		var v []Dog
		db.Model(&o).Association("Dogs").Find(&v) // refused: key-not-ahead
	}
}

func storedChains(db *gorm.DB, ids []uint, byOwner bool) {
	for _, id := range ids {
		var dogs []Dog
		query := db.Where("owner_id = ?", id)
		if byOwner {
			query = query.Limit(1)
		}
		query.Find(&dogs) // refused: gorm-optional-step
	}
	for _, id := range ids {
		var dogs []Dog
		query := db.Model(&Dog{})
		if byOwner {
			query = query.Where("owner_id = ?", id)
		}
		query.Find(&dogs) // refused: gorm-optional-key
	}
	for _, id := range ids {
		var dogs []Dog
		db.Where(&Toy{DogID: id}).Find(&dogs) // refused: gorm-struct-literal-condition
	}
}
