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
		db.Where(&Dog{ID: o.ID}).Find(&a)                                // refused: GORM drops or changes the condition for a zero or NULL key
		db.Where("name", o.Nick).Find(&b)                                // refused: GORM drops or changes the condition for a zero or NULL key
		db.Where("owner_id = ?", o.ID).Or("age = 1").Find(&c)            // refused: the key is not equated with a column in an AND term of WHERE
		db.Where("owner_id = ? OR age = 1", o.ID).Find(&d)               // refused: the key is not equated with a column in an AND term of WHERE
		db.Not("owner_id = ?", o.ID).Find(&e)                            // refused: the key is not equated with a column in an AND term of WHERE
		db.Where("owner_id = ?", o.ID).Where("age=1\nOR age=2").Find(&f) // refused: the SQL is not understood
		db.Where(text, o.ID).Find(&g)                                    // refused: the SQL is not a constant of this package
		db.Where("owner_id = ? AND name = ?", o.ID, o.Name).Find(&h)     // refused: several arguments vary
		db.Where("owner_id = ? AND age IN ?", o.ID, ages).Find(&i)       // refused: an argument is not a plain value
		db.Where("owner_id = ?", o.ID).Order("random()").Find(&j)        // refused: the query calls a volatile or unknown function
		db.Where("owner_id = ?", o.ID).Order("2").Limit(1).Find(&k)      // refused: the SQL is not understood
	}
}

func steps(db *gorm.DB, owners []Owner, scope func(*gorm.DB) *gorm.DB) {
	for _, o := range owners {
		var a, b, c, d, e []Dog
		var n int
		db.Clauses(clause.Locking{Strength: "UPDATE"}).Find(&a, "owner_id = ?", o.ID) // refused: the query locks rows
		db.Offset(1).Find(&b, "owner_id = ?", o.ID)                                   // refused: the query limits the rows of each key
		db.Group("age").Find(&c, "owner_id = ?", o.ID)                                // refused: the query aggregates rows
		db.Scopes(scope).Find(&d, "owner_id = ?", o.ID)                               // refused: the GORM chain has a step that cannot be batched
		db.Model(&o).Association("Cats").Find(&e)                                     // refused: the model or association is not understood
		db.Model(&Dog{}).Select("COUNT(*) + 1").Where("owner_id = ?", o.ID).Scan(&n)  // refused: the query aggregates rows
	}
}

func keys(db *gorm.DB, owners []Owner, times []time.Time, dogs []Dog) {
	for _, o := range owners {
		var dog Dog
		db.First(&dog, o.Code) // refused: the key is not a plain integer
	}
	for _, t := range times {
		var dog Dog
		db.First(&dog, "born = ?", t) // refused: the key is not a plain integer
	}
	for _, d := range dogs {
		var owner Owner
		db.Where(d.OwnerID).First(&owner) // refused: the key may be a nil pointer
	}
	for _, o := range owners {
		var dogs []Dog
		o.ID++
		db.Model(&o).Association("Dogs").Find(&dogs) // refused: the loop may change the key, a filter or the list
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
		db.First(&dog, id)                        // refused: the destination may hold earlier values
		db.Find(&dogs, "owner_id = ?", id)        // refused: the destination may hold earlier values
		db.First(&preset, id)                     // refused: the destination may hold earlier values
		db.First(&hooked, id)                     // refused: the model has hooks
		db.First(&document, id)                   // refused: the destination cannot be copied safely
		fmt.Println(db.Last(&last, id).Statement) // refused: the result is used for more than Error and RowsAffected
	}
	for i := range toys {
		db.First(&toys[i].Dog, toys[i].DogID) // refused: the destination may hold earlier values
	}
}

func chains(db *gorm.DB, ids []uint) {
	grown := db.Where("age > 2")
	for _, id := range ids {
		var dogs []Dog
		grown.Find(&dogs, "owner_id = ?", id) // refused: the GORM handle may carry conditions
	}
	passed(db.Limit(1).Session(&gorm.Session{}), ids)
}

func passed(db *gorm.DB, ids []uint) {
	for _, id := range ids {
		var dogs []Dog
		db.Find(&dogs, "owner_id = ?", id) // refused: the GORM handle may carry conditions
	}
}

func writes(db *gorm.DB, cars []Car, hooked []Hooked, ids []uint) error {
	for i := range hooked {
		db.Create(&hooked[i]) // refused: the model has hooks
	}
	for _, id := range ids {
		db.Delete(&Hooked{}, id) // refused: the model has hooks
	}
	for _, c := range cars {
		db.Create(&c) // refused: the loop does more than build a row and write it
		fmt.Println(c.ID)
	}
	for _, c := range cars {
		if c.Name == "" {
			return nil
		}
		db.Create(&c) // refused: the loop does more than build a row and write it
	}
	for _, c := range cars {
		if err := db.Create(&c).Error; err != nil { // refused: the error handling needs the element
			return fmt.Errorf("%s: %w", c.Name, err)
		}
	}
	for _, c := range cars {
		if err := db.Create(&c).Error; err != nil { // refused: the loop carries on after an error
			log.Print(err)
		}
	}
	var owner uint
	for _, id := range ids {
		owner = id
		db.Create(&Dog{OwnerID: &owner}) // refused: the destination may hold earlier values
	}
	return nil
}
