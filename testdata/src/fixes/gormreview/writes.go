package main

import (
	"fmt"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	writes("create built rows", 6, 2, createBuilt),
	writes("create the list", 5, 2, createList),
	writes("delete by id", 6, 2, deleteByID),
	writes("delete children", 5, 2, deleteChildren),
	writes("delete elements", 6, 2, deleteElements),
	writes("delete by a name in quotes", 8, 5, deleteByGroup),
)

func createBuilt(db *gorm.DB) (any, error) {
	var dogs []Dog
	db.Order("id").Find(&dogs)
	for _, d := range dogs {
		if d.Age < 3 {
			continue
		}
		// Each grown dog gets a ball.
		toy := Toy{ID: 5000 + d.ID, DogID: d.ID, Name: strings.ToLower(d.Name) + "'s ball"}
		err := db.Create(&toy).Error // assumes: one failure may undo or prevent other writes, that callbacks and statement triggers may run once for each batch, that all rows or none set a key or a column with a default, that generated keys are consecutive, that associations may be saved together
		if err != nil {
			return nil, fmt.Errorf("giving toys: %w", err)
		}
	}
	return nil, nil
}

func createList(db *gorm.DB) (any, error) {
	var owners []Owner
	db.Order("id").Find(&owners)
	var cars []*Car
	for _, o := range owners {
		cars = append(cars, &Car{ID: 5000 + o.ID, Name: o.Code})
	}
	for _, car := range cars {
		if err := db.Create(car).Error; err != nil {
			return nil, err
		}
	}
	return cars, nil
}

func deleteByID(db *gorm.DB) (any, error) {
	var ids []uint
	db.Model(&Toy{}).Pluck("id", &ids)
	for _, id := range ids {
		if err := db.Delete(&Toy{}, id).Error; err != nil { // assumes: no foreign key or trigger depends on their order and that callbacks and statement triggers may run once for each batch
			return nil, err
		}
	}
	return nil, nil
}

func deleteChildren(db *gorm.DB) (any, error) {
	var owners []Owner
	db.Find(&owners)
	for _, o := range owners {
		db.Where("age > ? AND owner_code = ?", 3, o.Code).Delete(&Dog{})
	}
	return nil, nil
}

func deleteElements(db *gorm.DB) (any, error) {
	var toys []Toy
	db.Find(&toys)
	for _, toy := range toys {
		if result := db.Delete(&toy); result.Error != nil { // assumes: no key is zero
			return nil, result.Error
		}
	}
	return nil, nil
}

func deleteByGroup(db *gorm.DB) (any, error) {
	var ids []uint
	db.Model(&Owner{}).Pluck("id", &ids)
	db.Exec("CREATE TABLE members AS SELECT id, owner_id AS ? FROM dogs", clause.Column{Name: "group"})
	defer db.Exec("DROP TABLE members")
	for _, id := range ids {
		if err := db.Where("group", id).Delete(&Member{}).Error; err != nil {
			return nil, err
		}
	}
	var left []Member
	return &left, db.Order("id").Find(&left).Error
}

type Member struct{ ID uint }
