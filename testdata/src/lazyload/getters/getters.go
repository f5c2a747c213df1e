// Package getters calls lazy getters in loops.
package getters

import (
	"slices"

	"example.com/fixtures/lazyload/models"
)

func plain() {
	for _, d := range models.Plain() {
		d.LoadOwner() // want `^lazyload: d.LoadOwner loads Owner lazily for each row of models.Plain\(\) \(line 11\); fill Owner for the whole list first via Dog.LoadOwner → gorm.DB.First`
		d.Card()      // want `lazyload`
		d.GetVet()    // want `lazyload: .* loads Vet lazily`
	}
}

func preloadedElsewhere() {
	for _, d := range models.Preloaded() {
		d.LoadOwner()
		d.GetVet() // want `lazyload`
	}
}

func preloadedHere() {
	var dogs, strays []models.Dog
	models.DB.Preload("Vet").Where("age > 1").Find(&dogs)
	models.DB.Find(&strays)
	for i := range dogs {
		dogs[i].GetVet()
	}
	for i := range strays {
		strays[i].GetVet() // want `lazyload`
	}
}

func batchLoaded(dogs, strays []*models.Dog) {
	models.Dogs(dogs).LoadAll()
	for _, d := range dogs {
		d.Card()
		d.GetVet() // want `lazyload`
	}
	slices.ContainsFunc(dogs, func(d *models.Dog) bool { return d.Card() != nil })
	for _, d := range strays {
		d.Card() // want `lazyload`
	}
}

func loadedTooLate(dogs models.Dogs) {
	for _, d := range dogs {
		d.Card() // want `lazyload`
	}
	dogs.LoadOwners()
}

func alwaysLoaded(dogs []*models.Dog) {
	for _, d := range dogs {
		d.Card()
	}
}

func sometimesLoaded(dogs []*models.Dog) {
	for _, d := range dogs {
		d.Card() // want `lazyload`
	}
}

func callers() {
	dogs := models.Plain()
	sometimesLoaded(dogs)
	models.Dogs(dogs).LoadOwners()
	sometimesLoaded(dogs)
	alwaysLoaded(dogs)
	alwaysLoaded(models.Preloaded())
}
