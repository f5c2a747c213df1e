package main

import (
	"gorm.io/gorm"

	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(reads("comments in a loop that goes", 11, 3, commented))

func commented(db *gorm.DB) (any, error) {
	var owners []Owner
	db.Find(&owners)
	// The whole tree.
	for i := range owners {
		db.Model(&owners[i]).Association("Dogs").Find(&owners[i].Dogs) // the dogs
		for j := range owners[i].Dogs {
			// and their toys
			db.Model(&owners[i].Dogs[j]).Association("Toys").Find(&owners[i].Dogs[j].Toys)
		}
	}
	return owners, nil
}
