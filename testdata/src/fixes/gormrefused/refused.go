// Package gormrefused holds GORM loops that get no fix, not even one for review.
package gormrefused

import (
	"fmt"
	"log"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	. "example.com/fixtures/fixes/gormdb"
)

type Hooked struct{ ID, OwnerID uint }

func (*Hooked) AfterFind(*gorm.DB) error    { return nil }
func (*Hooked) BeforeCreate(*gorm.DB) error { return nil }
func (*Hooked) AfterDelete(*gorm.DB) error  { return nil }

type Document struct {
	ID     uint
	Fields map[string]any `gorm:"serializer:json"`
}

func conditions(db *gorm.DB, owners []Owner, text string, ages []int) {
	for _, o := range owners {
		var a, b, c, d, e, f, g, h, i, j, k []Dog
		db.Where(&Dog{ID: o.ID}).Find(&a)                                // refused: gorm-read-entries-1
		db.Where("name", o.Nick).Find(&b)                                // refused: gorm-read-equals-1
		db.Where("owner_id = ?", o.ID).Or("age = 1").Find(&c)            // refused: gorm-check-chain-1
		db.Where("owner_id = ? OR age = 1", o.ID).Find(&d)               // refused: gorm-read-terms-2
		db.Not("owner_id = ?", o.ID).Find(&e)                            // refused: gorm-set-key-2
		db.Where("owner_id = ?", o.ID).Where("age=1\nOR age=2").Find(&f) // refused: gorm-read-condition-1
		db.Where(text, o.ID).Find(&g)                                    // refused: gorm-parse-args-1
		db.Where("owner_id = ? AND name = ?", o.ID, o.Name).Find(&h)     // refused: gorm-keep-1
		db.Where("owner_id = ? AND age IN ?", o.ID, ages).Find(&i)       // refused: gorm-keep-2
		db.Where("owner_id = ?", o.ID).Order("random()").Find(&j)        // refused: gorm-parse-5
		db.Where("owner_id = ?", o.ID).Order("2").Limit(1).Find(&k)      // refused: gorm-read-order-1
	}
}

func steps(db *gorm.DB, owners []Owner, scope func(*gorm.DB) *gorm.DB) {
	for _, o := range owners {
		var a, b, c, d, e []Dog
		var n int
		db.Clauses(clause.Locking{Strength: "UPDATE"}).Find(&a, "owner_id = ?", o.ID) // refused: gorm-check-chain-4
		db.Offset(1).Find(&b, "owner_id = ?", o.ID)                                   // refused: gorm-check-chain-3
		db.Group("age").Find(&c, "owner_id = ?", o.ID)                                // refused: gorm-check-chain-2
		db.Scopes(scope).Find(&d, "owner_id = ?", o.ID)                               // refused: gorm-check-chain-5
		db.Model(&o).Association("Cats").Find(&e)                                     // refused: gorm-read-association-2
		db.Model(&Dog{}).Select("COUNT(*) + 1").Where("owner_id = ?", o.ID).Scan(&n)  // refused: gorm-read-aggregates-2
	}
}

func keys(db *gorm.DB, owners []Owner, times []time.Time, dogs []Dog) {
	for _, o := range owners {
		var dog Dog
		db.First(&dog, o.Code) // refused: gorm-read-primary-key-3
	}
	for _, t := range times {
		var dog Dog
		db.First(&dog, "born = ?", t) // refused: gorm-read-key-3
	}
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

func destinations(db *gorm.DB, ids []uint, toys []Toy) {
	var dog Dog
	var dogs []Dog
	for _, id := range ids {
		var hooked Hooked
		var document Document
		var last Dog
		preset := Dog{ID: 1}
		db.First(&dog, id)                        // refused: gorm-check-destination-3
		db.Find(&dogs, "owner_id = ?", id)        // refused: gorm-check-destination-3
		db.First(&preset, id)                     // refused: gorm-check-destination-3
		db.First(&hooked, id)                     // refused: gorm-check-destination-1
		db.First(&document, id)                   // refused: gorm-check-destination-2
		fmt.Println(db.Last(&last, id).Statement) // refused: gorm-read-result-uses-2
	}
	for i := range toys {
		db.First(&toys[i].Dog, toys[i].DogID) // refused: gorm-check-destination-4
	}
}

func chains(db *gorm.DB, ids []uint) {
	grown := db.Where("age > 2")
	for _, id := range ids {
		var dogs []Dog
		grown.Find(&dogs, "owner_id = ?", id) // refused: gorm-check-chain-6
	}
	passed(db.Limit(1).Session(&gorm.Session{}), ids)
}

func passed(db *gorm.DB, ids []uint) {
	for _, id := range ids {
		var dogs []Dog
		db.Find(&dogs, "owner_id = ?", id) // refused: gorm-check-chain-6
	}
}

func writes(db *gorm.DB, cars []Car, hooked []Hooked, ids []uint) error {
	for i := range hooked {
		db.Create(&hooked[i]) // refused: gorm-read-create-2
	}
	for _, id := range ids {
		db.Delete(&Hooked{}, id) // refused: gorm-read-delete-2
	}
	for _, c := range cars {
		db.Create(&c) // refused: gorm-check-loop-1
		fmt.Println(c.ID)
	}
	for _, c := range cars {
		if c.Name == "" {
			return nil
		}
		db.Create(&c) // refused: gorm-check-loop-3
	}
	for _, c := range cars {
		if err := db.Create(&c).Error; err != nil { // refused: gorm-check-loop-4
			return fmt.Errorf("%s: %w", c.Name, err)
		}
	}
	for _, c := range cars {
		if err := db.Create(&c).Error; err != nil { // refused: error-does-not-end-loop
			log.Print(err)
		}
	}
	var owner uint
	for _, id := range ids {
		owner = id
		db.Create(&Dog{OwnerID: &owner}) // refused: gorm-read-create-5
	}
	return nil
}
