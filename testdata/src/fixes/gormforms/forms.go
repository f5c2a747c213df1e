// Package gormforms shows the code that the main forms get.
package gormforms

import (
	"context"
	"fmt"

	"gorm.io/gorm"
)

type Owner struct {
	ID   uint
	Name string
	Dogs []Dog
	Cars []Car `gorm:"many2many:owner_cars"`
}

type Dog struct {
	ID, OwnerID uint
	Name        string
}

type Car struct{ ID uint }

type Store struct{ db *gorm.DB }

func (s Store) Find(ctx context.Context, id uint) (*Owner, error) {
	var owner Owner
	if err := s.db.WithContext(ctx).First(&owner, id).Error; err != nil {
		return nil, err
	}
	return &owner, nil
}

func owners(ctx context.Context, s Store, dogs []Dog) error {
	for _, d := range dogs {
		owner, err := s.Find(ctx, d.OwnerID)
		if err != nil {
			return err
		}
		fmt.Println(owner.Name)
	}
	return nil
}

func hasMany(db *gorm.DB, owners []Owner) error {
	for _, o := range owners {
		var dogs []Dog
		if err := db.Model(&o).Association("Dogs").Find(&dogs); err != nil {
			return err
		}
		fmt.Println(o.Name, dogs)
	}
	return nil
}

func manyToMany(db *gorm.DB, owners []Owner) error {
	for _, o := range owners {
		var cars []Car
		if err := db.Model(&o).Association("Cars").Find(&cars); err != nil {
			return err
		}
		fmt.Println(o.Name, cars)
	}
	return nil
}

func count(db *gorm.DB, owners []Owner) error {
	for _, o := range owners {
		var count int64
		if err := db.Model(&Dog{}).Where("owner_id = ?", o.ID).Count(&count).Error; err != nil {
			return err
		}
		fmt.Println(o.Name, count)
	}
	return nil
}

func pluck(db *gorm.DB, owners []Owner, all map[uint][]string) error {
	for _, o := range owners {
		var names []string
		if err := db.Model(&Dog{}).Where("owner_id = ?", o.ID).Pluck("name", &names).Error; err != nil {
			return err
		}
		all[o.ID] = names
	}
	return nil
}

func (s Store) ListDogs(ownerID uint, name string) (dogs []Dog, err error) {
	query := s.db.Where("owner_id = ?", ownerID)
	if name != "" {
		query = query.Where("name = ?", name)
	}
	err = query.Find(&dogs).Error
	return dogs, err
}

func stored(s Store, ownerIDs []uint, name string, counts map[uint]int) error {
	for _, id := range ownerIDs {
		dogs, err := s.ListDogs(id, name)
		if err != nil {
			return err
		}
		counts[id] = len(dogs)
	}
	return nil
}
