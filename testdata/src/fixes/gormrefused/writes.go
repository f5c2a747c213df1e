package gormrefused

import (
	"fmt"
	"iter"
	"log"
	"slices"

	"gorm.io/gorm"

	. "example.com/fixtures/fixes/gormdb"
)

func loops(db *gorm.DB, cars []Car) error {
	for _, c := range cars {
		fmt.Println(db.Create(&c).RowsAffected) // refused: gorm-write-outcome-used
	}
	for _, c := range cars {
		db.Create(&c) // refused: gorm-write-not-last
		fmt.Println(c.ID)
	}
next:
	for _, c := range cars {
		if c.Name == "" {
			continue next
		}
		db.Create(&c) // refused: gorm-write-loop-labelled
	}
	for c := range each(cars) {
		db.Create(&c) // refused: gorm-write-loop-form
	}
	for _, c := range cars {
		if c.Name == "" {
			return nil
		}
		db.Create(&c) // refused: gorm-write-loop-has-effects
	}
	return nil
}

func each(cars []Car) iter.Seq[Car] { return slices.Values(cars) }

func failures(db *gorm.DB, cars []Car) error {
	for _, c := range cars {
		if err := db.Create(&c).Error; err != nil { // refused: gorm-write-error-needs-element
			return fmt.Errorf("%s: %w", c.Name, err)
		}
	}
	for _, c := range cars {
		if err := db.Create(&c).Error; err != nil { // refused: gorm-write-error-branches
			break
		}
	}
	for _, c := range cars {
		if err := db.Create(&c).Error; err != nil { // refused: error-does-not-end-loop
			log.Print(err)
		}
	}
	return nil
}

func creates(db *gorm.DB, cars []Car, hooked []Hooked, ids []uint, name func(uint) string) {
	for i := range hooked {
		db.Create(&hooked[i]) // refused: gorm-create-hook
	}
	for _, id := range ids {
		db.Table("cars").Create(map[string]any{"id": id}) // refused: gorm-write-model-unknown
	}
	for _, c := range cars {
		db.Create(c) // refused: gorm-create-not-pointer
	}
	for _, id := range ids {
		db.Create(&Car{Name: name(id)}) // refused: gorm-write-item-has-effects
	}
	var car Car
	for _, id := range ids {
		car.ID = id
		db.Create(&car) // refused: gorm-create-row-reused
	}
	var owner uint
	for _, id := range ids {
		owner = id
		db.Create(&Dog{OwnerID: &owner}) // refused: gorm-create-shares-address
	}
}

func deletes(db *gorm.DB, ids []uint, dogs []Dog, keyless []Keyless, notes []Note) {
	for _, id := range ids {
		db.Delete(&Hooked{}, id) // refused: gorm-delete-hook
	}
	for _, id := range ids {
		db.Delete(&Dog{ID: id}) // refused: gorm-delete-not-element
	}
	for _, d := range dogs {
		db.Where("age = ?", d.Age).Delete(&d) // refused: gorm-delete-element-and-key
	}
	for _, d := range dogs {
		db.Delete(&d, "age > 2") // refused: gorm-delete-element-with-conditions
	}
	for _, k := range keyless {
		db.Delete(&k) // refused: gorm-delete-without-primary-key
	}
	for i := range notes {
		db.Delete(&notes[i]) // refused: gorm-delete-marks-element
	}
	for _, d := range dogs {
		db.Where("id = ?", d.OwnerID).Delete(&Owner{}) // refused: gorm-delete-key-type
	}
}

func handleIsComputed(db func() *gorm.DB, cars []Car) error {
	for _, c := range cars {
		if err := db().Create(&c).Error; err != nil { // refused: operand-varies
			return err
		}
	}
	return nil
}
