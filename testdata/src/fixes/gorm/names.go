package main

import (
	"context"

	"gorm.io/gorm"
	"gorm.io/gorm/schema"

	"example.com/fixtures/fixes/gormdb"
	"example.com/fixtures/fixes/harness"
)

// A batch that is not valid SQL shows in the counts, as each iteration then reads for itself.
var _ = harness.Register(
	gormdb.Over("columns named like added ones", 11, 5, addedNames),
	gormdb.Over("names that GORM quotes", 31, 10, quotedNames),
	gormdb.Over("names that GORM does not quote", 9, 3, bareNames),
	gormdb.Over("table without the model's key", 5, 2, noIDColumn),
	gormdb.Over("naming strategy", 27, 12, namingStrategy),
)

type wrappedSetting struct {
	Inner gormdb.Setting `gorm:"embedded"`
}

// A plainSetting does not show that its table has a column batch_key.
type plainSetting struct{ ID uint }

func (plainSetting) TableName() string { return "settings" }

func addedNames(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	gormdb.Settings(db)
	var results []any
	for _, o := range owners {
		var wrapped []wrappedSetting
		var plain []plainSetting
		db.Table("settings").Joins("JOIN owners ON owners.id = settings.owner_id").Where("owners.id = ?", o.ID).Order("settings.id").Find(&wrapped)
		db.Where("owner_id = ?", o.ID).Order("id").Find(&plain)
		results = append(results, wrapped, plain)
	}
	return results, nil
}

func quotedNames(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	gormdb.Settings(db)
	var results []any
	for _, o := range owners {
		var users, qualified []string
		var views []int
		var selected gormdb.Setting
		var byMap, joined []gormdb.Setting
		var count int64
		db.Model(&gormdb.Setting{}).Where("owner_id = ?", o.ID).Order("id").Pluck("user", &users)
		db.Table("settings").Where("settings.group", o.ID).Order("id").Pluck("settings.user", &qualified)
		db.Table("settings").Where("owner_id = ?", o.ID).Order("id").Pluck("viewCount", &views)
		db.Select("ID", "Views", "User", "order").First(&selected, o.ID)
		db.Where(map[string]any{"group": o.ID}).Order("id").Find(&byMap)
		db.Joins("JOIN cars ON cars.id = settings.id").Where("group", o.ID).Order("settings.id").Find(&joined)
		db.Model(&gormdb.Setting{}).Where("group", o.ID).Count(&count)
		results = append(results, users, qualified, views, selected, byMap, joined, count)
	}
	return results, nil
}

func bareNames(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	var results []any
	for _, o := range owners {
		var count int64
		var names []string
		db.Model(&Dog{}).Where("Owner_ID = ?", o.ID).Count(&count)
		db.Raw(`SELECT name AS "the name" FROM dogs WHERE owner_id = ? ORDER BY id`, o.ID).Scan(&names)
		results = append(results, count, names)
	}
	return results, nil
}

type link struct{ ID, OwnerID, CarID uint }

func noIDColumn(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	var results []any
	for _, o := range owners {
		var links []link
		db.Table("owner_cars").Where("owner_id = ?", o.ID).Order("car_id").Find(&links)
		results = append(results, links)
	}
	return results, nil
}

type Keeper struct {
	ID   uint
	Pets []Pet
	Vans []Van `gorm:"many2many:rides"`
}

type Pet struct {
	ID       uint
	KeeperID *uint
	PetName  string
}

type Van struct{ ID uint }

func namingStrategy(_ context.Context, db *gorm.DB, owners []Owner) (any, error) {
	db.NamingStrategy = schema.NamingStrategy{TablePrefix: "x_", SingularTable: true, NoLowerCase: true}
	gormdb.View(db, "x_Pet", "SELECT id AS ?, owner_id AS ?, name AS ? FROM dogs", "ID", "KeeperID", "PetName")
	gormdb.View(db, "x_Van", "SELECT id AS ? FROM cars", "ID")
	gormdb.View(db, "x_rides", "SELECT owner_id AS ?, car_id AS ? FROM owner_cars", "KeeperID", "VanID")
	var results []any
	for _, o := range owners {
		var pet, named Pet
		var names []string
		db.First(&pet, o.ID)
		db.Select("PetName").Take(&named, o.ID)
		db.Model(&Pet{}).Where(o.ID).Pluck("PetName", &names)
		pets := db.Model(&Keeper{ID: o.ID}).Association("Pets").Count()
		vans := db.Model(&Keeper{ID: o.ID}).Association("Vans").Count()
		results = append(results, pet, named, names, pets, vans)
	}
	return results, nil
}
