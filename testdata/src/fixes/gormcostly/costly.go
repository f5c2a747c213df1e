// Package gormcostly holds GORM loops that get a fix only for review.
package gormcostly

import (
	"database/sql"
	"fmt"
	"time"

	"gorm.io/gorm"

	. "example.com/fixtures/fixes/gormdb"
)

func manyRows(db *gorm.DB, owners []Owner) {
	for _, o := range owners {
		var latest, anyOne, ofMany Dog
		var two []Dog
		var oldest sql.NullInt64
		db.Where("owner_id = ?", o.ID).Last(&latest)                                  // refused: gorm-one-row-of-many // assumes: few rows
		db.Where("owner_id = ?", o.ID).Take(&anyOne)                                  // refused: gorm-one-row-of-many // assumes: few rows
		db.Model(&o).Association("Dogs").Find(&ofMany)                                // refused: gorm-one-row-of-many // assumes: few rows
		db.Where("owner_id = ?", o.ID).Limit(2).Find(&two)                            // refused: gorm-limit-for-each-key // assumes: few rows
		db.Table("dogs").Select("MAX(age)").Where("owner_id = ?", o.ID).Scan(&oldest) // refused: gorm-min-or-max // assumes: few rows
	}
}

func latestDog(db *gorm.DB, owner uint) (Dog, error) {
	var dog Dog
	err := db.Where("owner_id = ?", owner).Last(&dog).Error
	return dog, err
}

func throughHelper(db *gorm.DB, owners []uint) {
	for _, id := range owners {
		fmt.Println(latestDog(db, id)) // refused: gorm-one-row-of-many // assumes: few rows
	}
}

func goesOnAfterMiss(db *gorm.DB, codes []string) error {
	for _, code := range codes {
		var owner Owner
		if err := db.Find(&owner, "code = ?", code).Error; err != nil { // refused: bykeys-text-key // assumes: byte for byte
			return err
		}
		fmt.Println(owner.Name)
	}
	return nil
}

type Hooked struct{ ID uint }

func (*Hooked) AfterFind(*gorm.DB) error { return nil }

func hooksAndPreloads(db *gorm.DB, ids []uint) {
	for _, id := range ids {
		var hooked Hooked
		db.First(&hooked, id) // refused: gorm-hook-runs-ahead // assumes: Hooked
	}
	for _, id := range ids {
		var dogs []Dog
		db.Preload("Toys").Find(&dogs, "owner_id = ?", id) // refused: gorm-preload-across-keys // assumes: rows may share what is preloaded
		fmt.Println(len(dogs[0].Toys))
	}
}

type Note struct {
	ID        uint
	CreatedAt time.Time
	DeletedAt gorm.DeletedAt
}

func timestamps(db *gorm.DB, ids []uint) {
	for _, id := range ids {
		db.Create(&Note{ID: id}) // refused: write-needs-review // assumes: rows may share a timestamp
	}
	for _, id := range ids {
		db.Delete(&Note{}, id) // refused: write-needs-review // assumes: rows may share a time of deletion
	}
}
