// The program's unused loads are all removed.
package main

import (
	"context"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"example.com/fixtures/fixes/gormdb"
	"example.com/fixtures/fixes/harness"
)

func main() { harness.Main() }

func gormCase(name string, before, after int, run func(context.Context, *gorm.DB) ([]string, error)) harness.Case {
	return harness.Case{Name: name, Counts: [2]int{before, after}, Run: func(ctx context.Context, e *harness.Env) (any, error) {
		return run(ctx, gormdb.Open(e))
	}}
}

var _ = harness.Register(
	gormCase("Preload", 2, 1, preload),
	gormCase("Preload with an option", 2, 1, preloadOption),
	gormCase("Preload in a statement", 2, 1, preloadStatement),
	gormCase("generic path", 3, 2, genericPath),
	gormCase("path beside its start", 3, 2, coveredPath),
	gormCase("two paths", 4, 2, twoPaths),
)

func preload(_ context.Context, db *gorm.DB) (names []string, err error) {
	var owners []gormdb.Owner
	err = db.Preload("Dogs").Order("id").Find(&owners).Error
	for _, o := range owners {
		names = append(names, o.Name)
	}
	return names, err
}

func preloadOption(_ context.Context, db *gorm.DB) ([]string, error) {
	var owner gormdb.Owner
	err := db.
		Where("id > ?", 0). // any
		Preload("Dogs", func(tx *gorm.DB) *gorm.DB {
			return tx.Order(clause.OrderByColumn{Column: clause.Column{Name: "age"}})
		}).
		First(&owner).Error // the first
	return []string{owner.Name}, err
}

func preloadStatement(_ context.Context, db *gorm.DB) (names []string, err error) {
	var dogs []*gormdb.Dog
	q := db.Order("id")

	q = q.Preload("Owner")

	err = q.Find(&dogs).Error
	for i := range dogs {
		names = append(names, dogs[i].Name)
	}
	return names, err
}

func genericPath(ctx context.Context, db *gorm.DB) (names []string, err error) {
	toys, err := gorm.G[gormdb.Toy](db).Preload("Dog.Owner", nil).Order("id").Limit(20).Find(ctx)
	for _, toy := range toys {
		if toy.Dog != nil {
			names = append(names, toy.Dog.Name)
		}
	}
	return names, err
}

func coveredPath(_ context.Context, db *gorm.DB) (names []string, err error) {
	var owner gormdb.Owner
	err = db.Preload("Dogs", func(tx *gorm.DB) *gorm.DB { return tx.Order("id DESC").Limit(2) }).Preload("Dogs.Toys").First(&owner).Error
	for _, dog := range owner.Dogs {
		names = append(names, dog.Name)
	}
	return names, err
}

func twoPaths(_ context.Context, db *gorm.DB) (names []string, err error) {
	var toy gormdb.Toy
	err = db.Preload("Dog.Toys").Preload("Dog.Owner").First(&toy).Error
	if toy.Dog != nil {
		names = append(names, toy.Dog.Name)
	}
	return names, err
}
