package main

import (
	"context"

	"gorm.io/gorm"

	"example.com/fixtures/fixes/gormdb"
	"example.com/fixtures/fixes/harness"
)

var _ = add(harness.Case{Name: "no handle, and so no write"}, 0, 0, func(_ context.Context, _ *harness.Env, dogs []Dog) (bool, error) {
	return true, audit(nil, dogs)
})

func audit(db *gorm.DB, dogs []Dog) error {
	for _, d := range dogs {
		if db == nil {
			continue
		}
		if err := db.Create(&gormdb.Car{ID: uint(d.ID)}).Error; err != nil {
			return err
		}
	}
	return nil
}

var _ = add(harness.Case{Name: "an operand that needs an element"}, 7, 1, func(_ context.Context, e *harness.Env, dogs []Dog) (bool, error) {
	db := gormdb.Open(e)
	for _, d := range dogs {
		if err := setAge(db, dogs[0].Age, d.ID); err != nil {
			return false, err
		}
	}
	return true, nil
})

func setAge(db *gorm.DB, age, id int64) error {
	return db.Model(&gormdb.Dog{}).Where("id = ?", id).Update("age", age).Error
}

var _ = add(harness.Case{Name: "a head that needs an element"}, 0, 0, func(_ context.Context, e *harness.Env, dogs []Dog) (bool, error) {
	return true, copyAges(gormdb.Open(e), nil, idsOf(dogs[:0]))
})

func copyAges(db *gorm.DB, from *Dog, ids []int64) error {
	for _, id := range ids {
		if err := copyAge(db, from, id); err != nil {
			return err
		}
	}
	return nil
}

func copyAge(db *gorm.DB, from *Dog, id int64) error {
	age := from.Age
	return db.Model(&gormdb.Dog{}).Where("id = ?", id).Update("age", age).Error
}
