package main

import (
	"context"
	"database/sql"
	"errors"

	"gorm.io/gorm"

	"example.com/fixtures/fixes/gormdb"
	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	gormdb.Over("first and last", 13, 4, firstAndLast),
	gormdb.Over("first two", 9, 3, firstTwo),
	gormdb.Over("last that is kept", 15, 3, lastKept),
	gormdb.Over("min and max", 9, 3, extremes),
	gormdb.Over("one row in other forms", 20, 6, oneRow),
	gormdb.Over("first under awkward names", 19, 7, awkwardNames),
	gormdb.Over("string key with Preload", 12, 4, stringWithPreload),
)

func firstAndLast(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	var lines []string
	minAge := 3
	for _, o := range owners {
		var first, last Dog
		oldest := &Dog{}
		db.Where(map[string]any{"owner_id": o.ID}).First(&first) // assumes: each key has few rows
		db.Model(&Dog{}).Where("age >= ?", minAge).Last(&last, "owner_id = ?", o.ID)
		err := db.Where("name <> ? AND owner_id = ?", "Rex", o.ID).Order("age DESC, id").Take(oldest).Error
		if errors.Is(err, gorm.ErrRecordNotFound) {
			oldest.Name = "none"
		} else if err != nil {
			return nil, err
		}
		lines = append(lines, first.Name, last.Name, oldest.Name)
	}
	return lines, nil
}

func firstTwo(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	var results []any
	for _, o := range owners {
		dogs := make([]Dog, 0)
		db.Where("owner_id = ?", o.ID).Order("age DESC, id").Limit(2).Find(&dogs) // assumes: each key has few rows
		var names []string
		db.Model(&Dog{}).Where("owner_id = ?", o.ID).Order("name").Limit(1).Pluck("Name", &names)
		results = append(results, dogs, names)
	}
	return results, nil
}

func lastKept(_ context.Context, db *gorm.DB, dogs []Dog) (any, error) {
	var results []any
	for _, d := range dogs {
		var kept, last gormdb.KeptToy
		db.Where("dog_id = ?", d.ID).Last(&kept)
		db.Unscoped().Where("dog_id = ?", d.ID).Last(&last)
		results = append(results, kept, last)
	}
	return results, nil
}

type ages struct{ Dogs, Youngest int }

func extremes(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	var results []any
	for _, o := range owners {
		var oldest sql.NullInt64
		if err := db.Table("dogs").Where("owner_id = ?", o.ID).Select("MAX(age)").Row().Scan(&oldest); err != nil { // assumes: each key has few rows
			return nil, err
		}
		var summary ages
		db.Model(&Dog{}).Select("count(*) AS dogs, min(age) AS youngest").Where("owner_id = ?", o.ID).Scan(&summary)
		results = append(results, oldest, summary)
	}
	return results, nil
}

type label struct{ Name, Code string }

func oneRow(ctx context.Context, db *gorm.DB, owners []Owner) (any, error) {
	var results []any
	for _, o := range owners {
		var oldest, withOwner Dog
		var youngest label
		db.Where("owner_id = ?", o.ID).Order("age DESC").First(&oldest)
		db.Preload("Owner").Where("owner_id = ?", o.ID).First(&withOwner)
		db.Raw("SELECT d.name, o.code FROM dogs d JOIN owners o ON o.id = d.owner_id WHERE o.id = ? ORDER BY d.age, d.id", o.ID).Scan(&youngest)
		first, err := gorm.G[Dog](db).Where("owner_id = ?", o.ID).First(ctx)
		results = append(results, oldest, withOwner, youngest, first, errors.Is(err, gorm.ErrRecordNotFound))
	}
	return results, nil
}

// Under QueryFields GORM lists the destination's columns, which must not lose the key.
func awkwardNames(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	gormdb.Settings(db)
	listing := db.Session(&gorm.Session{QueryFields: true})
	var results []any
	for _, o := range owners {
		var onlyID, byGroup, views gormdb.Setting
		var joined []gormdb.Setting
		listing.Select("id").Where("owner_id = ?", o.ID).First(&onlyID)
		listing.Where("group", o.ID).Last(&byGroup)
		listing.Select("Views").Where("group", o.ID).First(&views)
		listing.Joins("JOIN owners ON owners.id = settings.owner_id").Where("owners.id = ?", o.ID).Order("settings.id DESC").Limit(2).Find(&joined)
		results = append(results, onlyID, byGroup, views, joined)
	}
	return results, nil
}

func stringWithPreload(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	var ids []uint
	for _, o := range owners {
		var same Owner
		db.Preload("Cars").Where("code = ?", o.Code).Find(&same) // assumes: byte for byte
		ids = append(ids, same.ID)
	}
	return ids, nil
}
