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
	gormdb.Over("result variable", 8, 2, resultVariable),
	gormdb.Over("unreadable row", 7, 2, unreadableRow),
	gormdb.Over("uuid key", 7, 2, uuidKey),
	gormdb.Over("unique string", 5, 2, uniqueString),
	gormdb.Over("in a helper", 7, 2, inHelper),
	gormdb.Over("generics", 13, 4, generics),
	harness.Case{Name: "string in another case", Counts: [2]int{7, 2}, Batches: 1, Run: func(_ context.Context, e *harness.Env) (any, error) {
		return otherCase(gormdb.Open(e))
	}},
	harness.Case{Name: "into the element", Counts: [2]int{6, 2}, Batches: 1, Run: func(_ context.Context, e *harness.Env) (any, error) {
		return intoElement(gormdb.Open(e))
	}},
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
			var owner *Owner
			db.Take(&owner, "id = ?", d.OwnerID)
			owners = append(owners, owner)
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

func resultVariable(_ context.Context, db *gorm.DB, dogs []Dog) (any, error) {
	var names []string
	for _, d := range dogs {
		var car Car
		result := db.Where("id = ?", d.CarPassengers).Find(&car)
		if result.Error != nil {
			return nil, result.Error
		}
		names = append(names, fmt.Sprint(car.Name, result.RowsAffected))
	}
	return names, nil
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
		if d.OwnerUID == nil {
			continue
		}
		var owner Owner
		err := db.First(&owner, "uid = ?", *d.OwnerUID).Error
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

// otherCase goes on after a miss, so the database matches the keys.
func otherCase(db *gorm.DB) (any, error) {
	var codes, lines []string
	db.Model(&Dog{}).Where("owner_code IS NOT NULL").Order("id").Pluck("owner_code", &codes)
	for _, code := range codes {
		var owner Owner
		err := db.Where("code = ?", code).First(&owner).Error
		lines = append(lines, fmt.Sprint(owner.ID, err))
	}
	return lines, nil
}

func intoElement(db *gorm.DB) (any, error) {
	var toys []Toy
	db.Order("id").Find(&toys)
	for i := range toys {
		db.First(&toys[i].Dog, toys[i].DogID)
	}
	return toys, nil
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
