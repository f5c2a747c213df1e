package main

import (
	"errors"

	"gorm.io/gorm"
)

type mapping struct{ db *gorm.DB }

func (s mapping) Find(id uint) (*Owner, error) {
	var owner Owner
	if err := s.db.First(&owner, id).Error; err != nil {
		return nil, err
	}
	return &owner, nil
}

func (s mapping) FindMany(ids []uint) (map[uint]*Owner, error) {
	var owners []*Owner
	if err := s.db.Where("id IN ?", ids).Find(&owners).Error; err != nil {
		return nil, err
	}
	byID := map[uint]*Owner{}
	for _, owner := range owners {
		byID[owner.ID] = owner
	}
	return byID, nil
}

var _ = add("a function that returns the map", callsDirectly)

func callsDirectly(db *gorm.DB, ids []uint) (names []string, _ error) {
	s := mapping{db}
	for _, id := range ids {
		owner, err := s.Find(id) // assumes: the keys fit in one statement
		if errors.Is(err, gorm.ErrRecordNotFound) {
			continue
		} else if err != nil {
			return nil, err
		}
		names = append(names, owner.Name)
	}
	return names, nil
}

type Filter struct {
	IDs   []uint
	Name  string
	Limit int
}

func (f Filter) apply(db *gorm.DB) *gorm.DB {
	if len(f.IDs) > 0 {
		db = db.Where("id IN ?", f.IDs)
	}
	if f.Name != "" {
		db = db.Where("name = ?", f.Name)
	}
	if f.Limit > 0 {
		db = db.Limit(f.Limit)
	}
	return db
}

type filtering struct{ db *gorm.DB }

func (s filtering) Find(id uint) (*Owner, error) {
	var owner Owner
	if err := s.db.First(&owner, id).Error; err != nil {
		return nil, err
	}
	return &owner, nil
}

func (s filtering) List(filter Filter) (owners []*Owner, err error) {
	err = filter.apply(s.db).Find(&owners).Error
	return owners, err
}

var _ = add("a filter with a list", setsFilter)

func setsFilter(db *gorm.DB, ids []uint) (names []string, _ error) {
	s := filtering{db}
	for _, id := range ids {
		owner, err := s.Find(id) // assumes: List gives each key what Find does
		if errors.Is(err, gorm.ErrRecordNotFound) {
			continue
		} else if err != nil {
			return nil, err
		}
		names = append(names, owner.Name)
	}
	return names, nil
}
