// Package model holds the models from which GORM Gen generates.
package model

import (
	"github.com/google/uuid"
	"gorm.io/gorm"
)

type Owner struct {
	ID   int64
	Name string
	Code string    `gorm:"unique"`
	UID  uuid.UUID `gorm:"unique"`

	Dogs []Dog
}

type Dog struct {
	ID      int64
	Name    string
	Age     int32
	OwnerID *int64
}

// A Tie has a key of two columns.
type Tie struct {
	OwnerID int64 `gorm:"primaryKey"`
	CarID   int64 `gorm:"primaryKey"`
	Secret  int64 `gorm:"->:false;<-:create"`
}

// A Car has a hook.
type Car struct {
	ID   int64
	Name string
}

func (c *Car) AfterFind(*gorm.DB) error {
	c.Name += "!"
	return nil
}

// A Toy embeds a pointer.
type Toy struct{ *Car }
