package orms

import (
	"context"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"example.com/fixtures/rowhook/models"
)

func lists(ctx context.Context, db *gorm.DB, name string) {
	var dogs []models.Dog
	db.Find(&dogs) // want `rowhook: the hook Dog.AfterFind runs one query for each row of Find.*; .*Preload via loadOwner → gorm.DB.First`
	var pointers []*models.Dog
	q := db.Model(&models.Dog{})
	if name != "" {
		q = q.Where("name = ?", name)
	}
	q.Find(&pointers)                                                      // want `rowhook: the hook Dog.AfterFind`
	db.FindInBatches(&dogs, 100, func(*gorm.DB, int) error { return nil }) // want `rowhook: .*FindInBatches`
	db.Session(&gorm.Session{SkipHooks: false}).Find(&dogs)                // want `rowhook`
	db.Model(&models.Owner{ID: 1}).Association("Dogs").Find(&dogs)         // want `rowhook`
	gorm.G[models.Dog](db).Where("id > 1").Find(ctx)                       // want `rowhook: the hook Dog.AfterFind`
	gorm.G[models.Dog](db).Scan(ctx, &dogs)                                // want `rowhook`
}

func children(ctx context.Context, db *gorm.DB) ([]models.Owner, models.Owner) {
	var owners []models.Owner
	var owner models.Owner
	db.Preload("Dogs").Find(&owners)                                    // want `rowhook: the hook Dog.AfterFind runs one query for each row in Dogs of Find`
	db.Preload(clause.Associations).Find(&owners)                       // want `rowhook: .*row in Dogs`
	db.Preload("Dogs").First(&owner)                                    // want `rowhook: .*row in Dogs of First`
	owners, _ = gorm.G[models.Owner](db).Preload("Dogs", nil).Find(ctx) // want `rowhook: .*row in Dogs`

	db.Find(&owners)
	db.Preload("Dogs").Scan(&owners)
	db.Preload("Dogs", func(tx *gorm.DB) *gorm.DB { return tx.Session(&gorm.Session{SkipHooks: true}) }).Find(&owners)
	return owners, owner
}

type Toy struct {
	ID   uint
	Name string
}

func (t *Toy) AfterFind(*gorm.DB) error {
	t.Name = strings.TrimSpace(t.Name)
	return nil
}

// GORM does not call a hook with another signature.
type Stray struct{ ID uint }

func (s *Stray) AfterFind() { models.DB.QueryRow("SELECT 1 FROM toys WHERE id = ?", s.ID) }

// A Pack's hook runs once, in place of those of its dogs.
type Pack []models.Dog

func (p Pack) AfterFind(tx *gorm.DB) error { return tx.Find(&[]Toy{}).Error }

type Puppy struct{ models.Dog }

type Collar struct {
	ID    uint
	ToyID uint
	Toy   *Toy
}

func (c *Collar) AfterFind(tx *gorm.DB) error {
	if c.Toy == nil {
		c.Toy = new(Toy)
		return tx.First(c.Toy, c.ToyID).Error
	}
	return nil
}

func inherited(db *gorm.DB) (collars []Collar) {
	db.Find(&[]Puppy{}) // want `rowhook: the hook Puppy.AfterFind`
	db.Find(&collars)   // want `rowhook: the hook Collar.AfterFind`
	db.Preload("Toy").Find(&collars)
	return collars
}

func quiet(ctx context.Context, db *gorm.DB) {
	var dog models.Dog
	var dogs []models.Dog
	db.First(&dog)
	db.Find(&dog, 1)
	db.Limit(1).Find(&dogs)
	db.Session(&gorm.Session{SkipHooks: true}).Find(&dogs)
	db.Session(&gorm.Session{DryRun: true}).Find(&dogs)
	plain := db.Session(&gorm.Session{SkipHooks: true})
	plain.Where("id > 1").Find(&dogs)
	gorm.G[models.Dog](plain).Find(ctx)
	gorm.G[models.Dog](db).First(ctx)
	db.Raw("SELECT * FROM dogs").Scan(&dogs)
	db.Model(&dog).Pluck("id", &[]uint{})
	db.Model(&dog).Count(new(int64))
	db.Model(&dog).Find(&[]struct{ ID uint }{})
	db.Find(&[]Toy{})
	db.Find(&[]Stray{})
	db.Find(&Pack{})
}

func scanned(db *gorm.DB) {
	var cards []models.Card
	db.Find(&cards)                                          // want `rowhook: the scanner OwnerRef.Scan in Card.Owner`
	db.Raw("SELECT * FROM dogs").Scan(&cards)                // want `rowhook: the scanner`
	db.Table("dogs").Pluck("owner_id", &[]models.OwnerRef{}) // want `rowhook: the scanner`
	db.Select("id").Find(&cards)
	db.Omit("Owner").Find(&cards)

	rows, _ := db.Table("dogs").Rows() // want `rowhook: the scanner .* of Rows`
	for rows.Next() {
		var card models.Card
		db.ScanRows(rows, &card)
	}
}
