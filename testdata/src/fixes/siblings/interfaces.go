package main

import (
	"errors"

	"gorm.io/gorm"
)

type mapFinder interface {
	Find(id uint) (*Owner, error)
	isMapping()
}

func (mapping) isMapping() {}

var _ = add("a map that only the implementation has", func(db *gorm.DB, ids []uint) ([]string, error) { return promotes(mapping{db}, ids) })

func promotes(s mapFinder, ids []uint) (names []string, _ error) {
	for _, id := range ids {
		owner, err := s.Find(id) // assumes: Load with FindMany
		if errors.Is(err, gorm.ErrRecordNotFound) {
			continue
		} else if err != nil {
			return nil, err
		}
		names = append(names, owner.Name)
	}
	return names, nil
}

type listFinder interface {
	Find(id uint) (*Owner, error)
	isListing()
}

type listing struct{ db *gorm.DB }

func (listing) isListing() {}

func (s listing) Find(id uint) (*Owner, error) {
	var owner Owner
	if err := s.db.First(&owner, id).Error; err != nil {
		return nil, err
	}
	return &owner, nil
}

func (s listing) FindMany(ids []uint) (owners []Owner, err error) {
	err = s.db.Where("id IN ?", ids).Find(&owners).Error
	return owners, err
}

var _ = add("a list that only the implementation has", func(db *gorm.DB, ids []uint) ([]string, error) { return goesThrough(listing{db}, ids) })

func goesThrough(s listFinder, ids []uint) (names []string, _ error) {
	for _, id := range ids {
		owner, err := s.Find(id) // assumes: FindMany gives each key what Find does
		if errors.Is(err, gorm.ErrRecordNotFound) {
			continue
		} else if err != nil {
			return nil, err
		}
		names = append(names, owner.Name)
	}
	return names, nil
}
