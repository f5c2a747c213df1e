package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"example.com/fixtures/fixes/gormdb"
	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	huge(gormdb.Over("inline key", 7, 2, inlineKey)),
	gormdb.Over("own copies", 7, 2, ownCopies),
	gormdb.Over("nullable key", 8, 2, nullableKey),
	gormdb.Over("result variable, nil key", 8, 2, resultVariable),
	gormdb.Over("unreadable row", 7, 2, unreadableRow),
	gormdb.Over("uuid key", 7, 2, uuidKey),
	gormdb.Over("unique string", 5, 2, uniqueString),
	gormdb.Over("in a helper", 7, 2, inHelper),
	gormdb.Over("generics", 13, 4, generics),
	gormdb.Over("preload", 9, 3, preloaded),
)

func inlineKey(ctx context.Context, db *gorm.DB, dogs []Dog) (any, error) {
	var lines []string
	for _, d := range dogs {
		if d.OwnerID == nil {
			continue
		}
		var owner Owner
		if err := db.WithContext(ctx).First(&owner, *d.OwnerID).Error; err != nil {
			return lines, fmt.Errorf("dog %d: %w", d.ID, err)
		}
		lines = append(lines, d.Name+" of "+owner.Name)
	}
	return lines, nil
}

func ownCopies(_ context.Context, db *gorm.DB, dogs []Dog) (any, error) {
	var owners []*Owner
	for _, d := range dogs {
		if d.OwnerID != nil {
			var owner Owner
			db.Take(&owner, "id = ?", d.OwnerID)
			owners = append(owners, &owner)
		}
	}
	for i, owner := range owners {
		if owner.Nick != nil && len(owner.Photo) > 0 {
			*owner.Nick += "!"
			owner.Photo[0] += byte(i)
		}
	}
	return owners, nil
}

// unreadableRow carries on after an error: a NULL name fails only its own iteration.
func unreadableRow(_ context.Context, db *gorm.DB, dogs []Dog) (any, error) {
	var lines []string
	for _, d := range dogs {
		if d.OwnerID == nil {
			continue
		}
		var names []string
		err := db.Table("owners").Where("id", *d.OwnerID).Pluck("name", &names).Error
		lines = append(lines, fmt.Sprint(names, err))
	}
	return lines, nil
}

func uuidKey(_ context.Context, db *gorm.DB, dogs []Dog) (any, error) {
	var lines []string
	for _, d := range dogs {
		if !d.OwnerUID.Valid {
			continue
		}
		var owner Owner
		err := db.First(&owner, "uid = ?", d.OwnerUID.UUID).Error
		lines = append(lines, fmt.Sprint(owner.ID, owner.UID == uuid.Nil, err))
	}
	return lines, nil
}

func uniqueString(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	var found []Owner
	for _, o := range owners {
		var same Owner
		if err := db.Where("code = ?", o.Code).First(&same).Error; err != nil {
			return nil, err
		}
		found = append(found, same)
	}
	return found, nil
}

func ownerOf(ctx context.Context, db *gorm.DB, id uint) (*Owner, error) {
	var owner Owner
	if err := db.WithContext(ctx).Model(&Owner{}).First(&owner, id).Error; err != nil {
		return nil, fmt.Errorf("owner %d: %w", id, err)
	}
	return &owner, nil
}

func inHelper(ctx context.Context, db *gorm.DB, dogs []Dog) (any, error) {
	var names []string
	for _, d := range dogs {
		if d.OwnerID == nil {
			continue
		}
		owner, err := ownerOf(ctx, db, *d.OwnerID)
		if err != nil {
			return names, err
		}
		names = append(names, owner.Name)
	}
	return names, nil
}

func generics(ctx context.Context, db *gorm.DB, owners []Owner) (any, error) {
	var results []any
	for _, o := range owners {
		dogs, err := gorm.G[Dog](db).Where("owner_id = ?", o.ID).Order("name").Find(ctx)
		if err != nil {
			return nil, err
		}
		count, err := gorm.G[Dog](db).Where("owner_id = ?", o.ID).Count(ctx, "*")
		if err != nil {
			return nil, err
		}
		first, err := gorm.G[Dog](db).Where("id = ?", o.ID).First(ctx)
		results = append(results, dogs, count, first, errors.Is(err, gorm.ErrRecordNotFound))
	}
	return results, nil
}

func nullableKey(_ context.Context, db *gorm.DB, dogs []Dog) (any, error) {
	var names []string
	for _, d := range dogs {
		var car Car
		if err := db.Where("id = ?", d.CarPassengers).Find(&car).Error; err != nil {
			return nil, err
		}
		names = append(names, car.Name)
	}
	return names, nil
}

func preloaded(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	var counts []int
	for _, o := range owners {
		var same Owner
		if err := db.Preload("Dogs", "age > ?", 2).First(&same, o.ID).Error; err != nil {
			return nil, err
		}
		counts = append(counts, len(same.Dogs))
	}
	return counts, nil
}

func resultVariable(_ context.Context, db *gorm.DB, dogs []Dog) (any, error) {
	var names []string
	for _, d := range dogs {
		var owner Owner
		result := db.First(&owner, "id = ?", d.OwnerID)
		if errors.Is(result.Error, gorm.ErrRecordNotFound) {
			continue
		}
		if result.Error != nil {
			return nil, result.Error
		}
		names = append(names, owner.Name)
	}
	return names, nil
}
