// Package gormpreloadforms shows the code that loads associations with their parents.
package gormpreloadforms

import (
	"fmt"

	"gorm.io/gorm"

	"example.com/fixtures/fixes/gormdb"
)

func intoVariable(db *gorm.DB) error {
	var owners []gormdb.Owner
	if err := db.Order("name").Find(&owners).Error; err != nil {
		return err
	}
	for _, o := range owners {
		var dogs []gormdb.Dog
		if err := db.Where("owner_id = ?", o.ID).Find(&dogs).Error; err != nil {
			return err
		}
		fmt.Println(o.Name, len(dogs))
	}
	return nil
}

func intoFields(db *gorm.DB) []gormdb.Owner {
	var owners []gormdb.Owner
	db.Find(&owners)
	for i := range owners {
		db.Find(&owners[i].Dogs, "owner_id = ?", owners[i].ID)
		for j := range owners[i].Dogs {
			db.Model(&owners[i].Dogs[j]).Association("Toys").Find(&owners[i].Dogs[j].Toys)
		}
	}
	return owners
}
