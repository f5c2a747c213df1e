package gormdb

import (
	"database/sql"

	"github.com/google/uuid"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"gorm.io/gorm/schema"
)

type Owner struct {
	ID    uint
	Name  string
	Nick  *string
	Photo []byte
	Code  string    `gorm:"unique"`
	UID   uuid.UUID `gorm:"unique"`

	Dogs      []Dog
	CodedDogs []Dog `gorm:"foreignKey:OwnerCode;references:Code"`
	Cars      []Car `gorm:"many2many:owner_cars"`
}

type Dog struct {
	ID            uint
	Name          string
	Age           int
	OwnerID       *uint
	OwnerCode     sql.NullString
	OwnerUID      uuid.NullUUID
	CarPassengers sql.NullInt64

	Owner    *Owner
	Toys     []Toy
	Favorite *Toy
}

type Car struct {
	ID     uint
	Name   string
	Owners []*Owner `gorm:"many2many:owner_cars"`
}

type Toy struct {
	ID    uint
	DogID uint
	Name  string
	Price *int
	Dog   *Dog
}

// A KeptToy is soft-deleted once it has a price.
type KeptToy struct {
	ID    uint
	DogID uint
	Name  string
	Price Sold
}

func (KeptToy) TableName() string { return "toys" }

// Sold adds GORM's own soft-delete condition, as gorm.DeletedAt does: the tables have no time column.
type Sold struct{ sql.NullInt64 }

func (Sold) QueryClauses(f *schema.Field) []clause.Interface {
	return []clause.Interface{gorm.SoftDeleteQueryClause{Field: f}}
}

// A Setting is a dog under names that need quotes, or that a batch might pick for its own columns.
type Setting struct {
	ID        uint
	OwnerID   *uint
	User      string
	Order     string
	Group     uint
	Views     int `gorm:"column:viewCount"`
	BatchKey  int
	BatchRank int
}

// Settings defines the view for Setting.
func Settings(db *gorm.DB) {
	View(db, "settings", "SELECT id, owner_id, name AS ?, owner_code AS ?, owner_id AS ?, age AS ?, age + 1 AS batch_key, age + 2 AS batch_rank FROM dogs",
		"user", "order", "group", "viewCount")
}
