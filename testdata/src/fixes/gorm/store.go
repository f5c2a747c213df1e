package main

import (
	"context"
	"errors"
	"fmt"

	"gorm.io/gorm"

	"example.com/fixtures/fixes/gormdb"
	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(gormdb.Over("through a store", 29, 8, throughStore))

var errNoDog = errors.New("no such dog")

type store struct{ db *gorm.DB }

func (s store) Find(ctx context.Context, id uint) (*Dog, error) {
	var dog Dog
	result := s.db.WithContext(ctx).First(&dog, id)
	if errors.Is(result.Error, gorm.ErrRecordNotFound) {
		return nil, errNoDog
	}
	if result.Error != nil {
		return nil, result.Error
	}
	return &dog, nil
}

func (s store) Label(ctx context.Context, id uint) (*label, error) {
	found := &label{}
	if err := s.db.WithContext(ctx).Model(&Dog{}).Where("id = ?", id).Take(found).Error; err != nil {
		return nil, err
	}
	return found, nil
}

func (s store) Dogs(ctx context.Context, ownerID uint) ([]Dog, error) {
	var dogs []Dog
	err := s.db.WithContext(ctx).Where("owner_id = ?", ownerID).Order("id").Find(&dogs).Error
	return dogs, err
}

func (s store) Names(ctx context.Context, ownerID uint) (names []string, err error) {
	err = s.db.WithContext(ctx).Model(&Dog{}).Where("owner_id = ?", ownerID).Order("id").Pluck("name", &names).Error
	return names, err
}

func (s store) Cars(ctx context.Context, ownerID uint) ([]Car, error) {
	var cars []Car
	if err := s.db.WithContext(ctx).Model(&Owner{ID: ownerID}).Order("id").Association("Cars").Find(&cars); err != nil {
		return nil, fmt.Errorf("reading cars: %w", err)
	}
	return cars, nil
}

func (s store) Count(ctx context.Context, ownerID uint) (int64, error) {
	var n int64
	if err := s.db.WithContext(ctx).Model(&Dog{}).Where("owner_id = ?", ownerID).Count(&n).Error; err != nil {
		return 0, err
	}
	return n, nil
}

func (s store) Toys(ctx context.Context, dogID uint) ([]Toy, error) {
	toys, err := gorm.G[Toy](s.db).Where("dog_id = ?", dogID).Order("id").Find(ctx)
	return toys, err
}

func throughStore(ctx context.Context, db *gorm.DB, owners []Owner) (any, error) {
	s := store{db}
	var results []any
	for _, o := range owners {
		dog, err := s.Find(ctx, o.ID)
		if err != nil && !errors.Is(err, errNoDog) {
			return nil, err
		}
		if err == nil {
			results = append(results, dog.Name)
		}
	}
	for _, o := range owners {
		found, err := s.Label(ctx, o.ID)
		results = append(results, found, err != nil)
	}
	for _, o := range owners {
		dogs, _ := s.Dogs(ctx, o.ID)
		names, _ := s.Names(ctx, o.ID)
		cars, _ := s.Cars(ctx, o.ID)
		count, _ := s.Count(ctx, o.ID)
		toys, _ := s.Toys(ctx, o.ID)
		results = append(results, dogs, names, cars, count, toys)
	}
	return results, nil
}
