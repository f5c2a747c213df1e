package main

import (
	"context"
	"errors"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"example.com/fixtures/fixes/gormdb"
	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	gormdb.Over("GORM, filters", 17, 5, gormFilters),
	gormdb.Over("GORM, examples", 17, 5, gormExamples),
	gormdb.Over("GORM, destinations", 25, 7, gormDestinations),
	gormdb.Over("GORM, in the loop", 9, 3, gormInLoop),
)

type gormStore struct{ db *gorm.DB }

func (s gormStore) OfAges(ctx context.Context, ownerID uint, ages []int) (dogs []gormdb.Dog, err error) {
	err = s.db.WithContext(ctx).Omit("name").Where("owner_id = ? AND age IN ?", ownerID, ages).Order("id").Find(&dogs).Error
	return dogs, err
}

func (s gormStore) Filtered(ctx context.Context, ownerID uint, filter Filter) ([]gormdb.Dog, error) {
	query := s.db.WithContext(ctx).Where("owner_id = ?", ownerID)
	if filter.MinAge != nil {
		query = query.Where("age >= ?", *filter.MinAge)
	}
	if filter.Name != "" {
		query = query.Where("name = ?", filter.Name)
	}
	var dogs []gormdb.Dog
	if err := query.Order("id").Find(&dogs).Error; err != nil {
		return nil, err
	}
	return dogs, nil
}

func (s gormStore) CountFiltered(ownerID uint, filter Filter) (int64, error) {
	var count int64
	query := s.db.Model(&gormdb.Dog{})
	if len(filter.Ages) > 0 {
		query = query.Where("age IN ?", filter.Ages)
	}
	query = query.Where("owner_id = ?", ownerID)
	err := query.Count(&count).Error
	return count, err
}

func (s gormStore) HasDogs(ownerID uint) (bool, error) {
	var count int64
	err := s.db.Model(&gormdb.Dog{}).Where("owner_id = ?", ownerID).Count(&count).Error
	return count > 0, err
}

func gormFilters(ctx context.Context, db *gorm.DB, owners []gormdb.Owner) (any, error) {
	s, filter := gormStore{db}, grown()
	var results []any
	for _, o := range owners {
		dogs, err := s.OfAges(ctx, o.ID, filter.Ages)
		if err != nil {
			return nil, err
		}
		filtered, err := s.Filtered(ctx, o.ID, filter)
		if err != nil {
			return nil, err
		}
		count, err := s.CountFiltered(o.ID, filter)
		if err != nil {
			return nil, err
		}
		has, err := s.HasDogs(o.ID)
		if err != nil {
			return nil, err
		}
		results = append(results, dogs, filtered, count, has)
	}
	return results, nil
}

var errNoKey = errors.New("no key")

func withDogs(db *gorm.DB) *gorm.DB { return db.Preload("Dogs") }

func (s gormStore) ByUID(uid uuid.UUID) (*gormdb.Owner, error) {
	if uid == uuid.Nil {
		return nil, errNoKey
	}
	owner := &gormdb.Owner{}
	if err := s.db.Scopes(withDogs).Where(&gormdb.Owner{UID: uid}).Take(owner).Error; err != nil {
		return nil, err
	}
	return owner, nil
}

func (s gormStore) ByID(id uint) (gormdb.Owner, error) {
	owner := gormdb.Owner{ID: id}
	err := s.db.First(&owner).Error
	return owner, err
}

func (s gormStore) Balls(dogID uint) (toys []gormdb.Toy, err error) {
	err = s.db.Order("id").Find(&toys, gormdb.Toy{DogID: dogID, Name: "Ball"}).Error
	return toys, err
}

func gormExamples(_ context.Context, db *gorm.DB, owners []gormdb.Owner) (any, error) {
	s := gormStore{db}
	var results []any
	for _, o := range owners {
		withDogs, err := s.ByUID(o.UID)
		if err != nil {
			return nil, err
		}
		owner, err := s.ByID(o.ID) // assumes: no key is zero or empty
		if err != nil {
			return nil, err
		}
		balls, err := s.Balls(o.ID) // assumes: no key is zero or empty
		if err != nil {
			return nil, err
		}
		results = append(results, len(withDogs.Dogs), owner.Name, balls)
	}
	return results, nil
}

type loudOwner struct {
	ID   uint
	Code string `gorm:"unique"`
	Name Name
}

func (loudOwner) TableName() string { return "owners" }

func newLoudOwner() *loudOwner { return &loudOwner{} }

func (s gormStore) Loud(id uint) (*loudOwner, error) {
	owner := newLoudOwner()
	if err := s.db.First(owner, id).Error; err != nil {
		return nil, err
	}
	return owner, nil
}

func (s gormStore) ByCode(code string) (owner loudOwner, err error) {
	err = s.db.Where("code = ?", code).First(&owner).Error
	return owner, err
}

func (s gormStore) Inline(ownerID uint, ages []int) (dogs []gormdb.Dog, err error) {
	err = s.db.Order("id").Find(&dogs, "age IN ? AND owner_id = ?", ages, ownerID).Error
	return dogs, err
}

func (s gormStore) Maybe(id uint) (*gormdb.Dog, error) {
	var dog gormdb.Dog
	result := s.db.Where("id = ?", id).Limit(1).Find(&dog)
	if result.Error != nil {
		return nil, result.Error
	}
	if result.RowsAffected == 0 {
		return nil, nil
	}
	return &dog, nil
}

func (s gormStore) Exists(id uint) (bool, error) {
	var dog gormdb.Dog
	err := s.db.Select("id").Where("id = ?", id).Take(&dog).Error
	if errors.Is(err, gorm.ErrRecordNotFound) {
		return false, nil
	}
	return err == nil, err
}

func (s gormStore) First(id uint) (*gormdb.Dog, error) {
	var dog *gormdb.Dog
	if err := s.db.Where("id = ?", id).First(&dog).Error; err != nil {
		return nil, err
	}
	return dog, nil
}

func gormDestinations(_ context.Context, db *gorm.DB, owners []gormdb.Owner) (any, error) {
	s, ages := gormStore{db}, grown().Ages
	var results []any
	for _, o := range owners {
		loud, err := s.Loud(o.ID)
		if err != nil {
			return nil, err
		}
		dogs, err := s.Inline(o.ID, ages)
		if err != nil {
			return nil, err
		}
		dog, err := s.Maybe(o.ID)
		if err != nil {
			return nil, err
		}
		exists, err := s.Exists(o.ID)
		if err != nil {
			return nil, err
		}
		first, err := s.First(o.ID)
		if err != nil && !errors.Is(err, gorm.ErrRecordNotFound) {
			return nil, err
		}
		results = append(results, loud, dogs, dog, exists, first)
	}
	for _, o := range owners {
		coded, err := s.ByCode(o.Code)
		if err != nil {
			return nil, err
		}
		results = append(results, coded)
	}
	return results, nil
}

func gormInLoop(_ context.Context, db *gorm.DB, owners []gormdb.Owner) (any, error) {
	filter := grown()
	var results []any
	for _, o := range owners {
		var dogs []gormdb.Dog
		query := db.Where("owner_id = ?", o.ID)
		if filter.MinAge != nil {
			query = query.Where("age >= ?", *filter.MinAge)
		}
		if err := query.Order("id").Find(&dogs).Error; err != nil {
			return nil, err
		}
		owner := gormdb.Owner{ID: o.ID}
		if err := db.First(&owner).Error; err != nil {
			return nil, err
		}
		results = append(results, dogs, owner.Name)
	}
	return results, nil
}
