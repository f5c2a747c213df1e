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
		fmt.Println(db.Create(&c).RowsAffected) // refused: write-outcome-not-assigned
	}
	for _, c := range cars {
		db.Create(&c) // refused: write-row-used-again
		fmt.Println(c.ID)
	}
next:
	for _, c := range cars {
		if c.Name == "" {
			continue next
		}
		db.Create(&c) // refused: none
	}
	for c := range each(cars) {
		db.Create(&c) // refused: none
	}
	for _, c := range cars {
		if c.Name == "" {
			return nil
		}
		db.Create(&c) // refused: write-loop-returns
	}
	return nil
}

func each(cars []Car) iter.Seq[Car] { return slices.Values(cars) }

func failures(db *gorm.DB, cars []Car) error {
	for _, c := range cars {
		if err := db.Create(&c).Error; err != nil { // refused: none
			return fmt.Errorf("%s: %w", c.Name, err)
		}
	}
	for _, c := range cars {
		if err := db.Create(&c).Error; err != nil { // refused: write-failure-carries-on
			break
		}
	}
	for _, c := range cars {
		if err := db.Create(&c).Error; err != nil { // refused: write-failure-carries-on
			log.Print(err)
		}
	}
	return nil
}

func creates(db *gorm.DB, cars []Car, hooked []Hooked, ids []uint, name func(uint) string) {
	for i := range hooked {
		db.Create(&hooked[i]) // refused: gorm-write-hook
	}
	for _, id := range ids {
		db.Table("cars").Create(map[string]any{"id": id}) // refused: gorm-write-model-unknown
	}
	for _, c := range cars {
		db.Create(c) // refused: write-row-not-pointer
	}
	for _, id := range ids {
		db.Create(&Car{Name: name(id)}) // refused: write-loop-has-effect
	}
	var car Car
	for _, id := range ids {
		car.ID = id
		db.Create(&car) // refused: write-value-may-change
	}
	var owner uint
	for _, id := range ids {
		owner = id
		db.Create(&Dog{OwnerID: &owner}) // refused: write-value-may-change
	}
}

func deletes(db *gorm.DB, ids []uint, dogs []Dog, keyless []Keyless, notes []Note) {
	for _, id := range ids {
		db.Delete(&Hooked{}, id) // refused: gorm-write-hook
	}
	for _, id := range ids {
		db.Delete(&Dog{ID: id}) // refused: none
	}
	for _, d := range dogs {
		db.Where("age = ?", d.Age).Delete(&d) // refused: gorm-write-row-and-condition
	}
	for _, d := range dogs {
		db.Delete(&d, "age > 2") // refused: gorm-write-row-and-condition
	}
	for _, k := range keyless {
		db.Delete(&k) // refused: gorm-write-without-primary-key
	}
	for i := range notes {
		db.Delete(&notes[i]) // refused: gorm-write-sets-row
	}
	for _, d := range dogs {
		db.Where("id = ?", d.OwnerID).Delete(&Owner{}) // refused: write-key-type
	}
}

func handleIsComputed(db func() *gorm.DB, cars []Car) error {
	for _, c := range cars {
		if err := db().Create(&c).Error; err != nil { // refused: write-operand-has-effect
			return err
		}
	}
	return nil
}
