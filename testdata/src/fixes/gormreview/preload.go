package main

import (
	"context"
	"fmt"
	"slices"

	"gorm.io/gorm"

	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	reads("paged parents", 3, 2, pagedParents),
	reads("fetch plan", 11, 3, fetchPlan),
	reads("in place", 11, 3, inPlace),
	reads("stored", 5, 2, stored),
	reads("belongs to", 8, 2, belongsTo),
	reads("has-one in place", 8, 2, hasOne),
	reads("another context", 5, 2, otherContext),
	reads("many2many", 5, 3, linked),
	reads("a shared row that is changed", 8, 2, changesNicks),
	reads("parent is returned", 5, 2, returned),
	reads("field is appended to", 5, 2, appended),
	writes("parent is written", 6, 3, written),
)

func pagedParents(db *gorm.DB) (any, error) {
	var owners []Owner
	if err := db.Where("name IS NOT NULL").Order("name").Offset(1).Limit(2).Find(&owners).Error; err != nil {
		return nil, err
	}
	var lines []string
	for _, o := range owners {
		var dogs []Dog
		if err := db.Model(&o).Association("Dogs").Find(&dogs); err != nil { // assumes: assuming that the filled fields may be seen and their rows shared, that the rows of all parents may be held at once, that an error in them may fail the parents' query, that the parents are few enough for one statement, that no query callback needs a query for each parent and that no key is 0
			return nil, err
		}
		lines = append(lines, fmt.Sprint(o.Name, len(dogs), dogs == nil))
	}
	return lines, nil
}

func fetchPlan(db *gorm.DB) (any, error) {
	var owners []Owner
	db.Find(&owners)
	toysOf := map[string]int{}
	for _, o := range owners {
		var dogs []Dog
		err := db.Where("owner_id = ?", o.ID).Find(&dogs).Error
		if err != nil {
			return nil, err
		}
		for _, d := range dogs {
			var toys []Toy
			db.Model(&d).Association("Toys").Find(&toys)
			toysOf[o.Name+"/"+d.Name] = len(toys)
		}
	}
	return toysOf, nil
}

func inPlace(db *gorm.DB) (any, error) {
	var owners []Owner
	db.Order("id").Find(&owners)
	for i := range owners {
		db.Find(&owners[i].Dogs, "owner_id = ?", owners[i].ID)
		for j := range owners[i].Dogs {
			if err := db.Model(&owners[i].Dogs[j]).Association("Toys").Find(&owners[i].Dogs[j].Toys); err != nil {
				return nil, err
			}
		}
	}
	return countToys(owners), nil
}

func countToys(owners []Owner) map[string]int {
	counts := map[string]int{}
	for _, o := range owners {
		counts[o.Code] = len(o.Dogs)
		for _, d := range o.Dogs {
			counts[d.Name] = len(d.Toys)
		}
	}
	return counts
}

func stored(db *gorm.DB) (any, error) {
	var owners []Owner
	db.Find(&owners)
	for i, o := range owners {
		var dogs []Dog
		db.Where("owner_id = ?", o.ID).Find(&dogs)
		owners[i].Dogs = dogs
	}
	return countToys(owners), nil
}

func belongsTo(db *gorm.DB) (any, error) {
	var dogs []Dog
	db.Order("age, dogs.id").Find(&dogs)
	var names []string
	for _, d := range dogs {
		var owner Owner
		db.Model(&d).Association("Owner").Find(&owner) // assumes: Load Owner with the parents
		names = append(names, owner.Name)
	}
	return names, nil
}

func linked(db *gorm.DB) (any, error) {
	var owners []*Owner
	db.Find(&owners)
	var lines []string
	for _, o := range owners {
		var cars []Car
		db.Model(o).Association("Cars").Find(&cars)
		for _, c := range cars {
			lines = append(lines, o.Name+" "+c.Name)
		}
	}
	slices.Sort(lines)
	return lines, nil
}

// A Twin has one Dog: that with its own id.
type Twin struct {
	ID   uint
	Self Puppy `gorm:"foreignKey:ID;references:ID"`
}

type Puppy struct {
	ID   uint
	Name string
}

func (Twin) TableName() string  { return "dogs" }
func (Puppy) TableName() string { return "dogs" }

func hasOne(db *gorm.DB) (any, error) {
	var twins []Twin
	db.Order("id").Find(&twins)
	for i := range twins {
		db.Model(&twins[i]).Association("Self").Find(&twins[i].Self) // assumes: a has-one has at most one row
	}
	return twins, nil
}

// The rest get a many-keys function. Here Preload would share the nicks.
func changesNicks(db *gorm.DB) (any, error) {
	var dogs []Dog
	db.Order("name").Find(&dogs)
	var nicks []*string
	for _, d := range dogs {
		var owner Owner
		db.Model(&d).Association("Owner").Find(&owner)
		nicks = append(nicks, owner.Nick)
	}
	for _, nick := range nicks {
		if nick != nil {
			*nick += "!"
		}
	}
	return nicks, nil
}

// Preload would read the dogs under the parent's context.
func otherContext(db *gorm.DB) (any, error) {
	ctx := context.Background()
	var owners []Owner
	db.Order("id").Find(&owners)
	total := 0
	for _, o := range owners {
		var dogs []Dog
		db.WithContext(ctx).Where("owner_id = ?", o.ID).Find(&dogs) // assumes: Load with load
		total += len(dogs)
	}
	return total, nil
}

func returned(db *gorm.DB) (any, error) {
	var owners []Owner
	db.Order("id").Find(&owners)
	total := 0
	for _, o := range owners {
		var dogs []Dog
		db.Model(&o).Association("Dogs").Find(&dogs)
		total += len(dogs)
	}
	return []any{owners, total}, nil
}

func appended(db *gorm.DB) (any, error) {
	var owners []Owner
	db.Order("id").Find(&owners)
	var counts []int
	for _, o := range owners {
		var dogs []Dog
		db.Model(&o).Association("Dogs").Find(&dogs)
		o.Dogs = append(o.Dogs, dogs...)
		counts = append(counts, len(o.Dogs))
	}
	return counts, nil
}

// Update would also save the dogs of a preloaded owner, in one more statement.
func written(db *gorm.DB) (any, error) {
	var owners []Owner
	db.Order("id").Find(&owners)
	total := 0
	for _, o := range owners {
		var dogs []Dog
		db.Model(&o).Association("Dogs").Find(&dogs)
		total += len(dogs)
	}
	if len(owners) == 0 {
		return total, nil
	}
	return total, db.Model(&owners[0]).Update("name", "First").Error
}
