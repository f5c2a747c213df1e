// Package gormrefused holds GORM loops that get no fix, not even one for review.
package gormrefused

import (
	"gorm.io/gorm"

	. "example.com/fixtures/fixes/gormdb"
)

type Hooked struct{ ID, OwnerID uint }

func (*Hooked) AfterFind(*gorm.DB) error    { return nil }
func (*Hooked) BeforeCreate(*gorm.DB) error { return nil }
func (*Hooked) AfterDelete(*gorm.DB) error  { return nil }

type Keyless struct{ OwnerID uint }

type Note struct {
	ID        uint
	DeletedAt gorm.DeletedAt
}

func setUp(db *gorm.DB, plugin gorm.Plugin) {
	db.Use(plugin)
	db.SetupJoinTable(&Owner{}, "Cars", &Keyless{})
}
