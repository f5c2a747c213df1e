// Package models declares hooks that other packages set off.
package models

import (
	"database/sql"

	"gorm.io/gorm"
)

var DB *sql.DB

type Owner struct {
	ID   uint
	Name string
	Dogs []Dog
}

type Dog struct {
	ID      uint
	OwnerID uint
	Owner   *Owner
}

func (d *Dog) AfterFind(tx *gorm.DB) error { return d.loadOwner(tx) }

func (d *Dog) loadOwner(tx *gorm.DB) error {
	var owner Owner
	err := tx.First(&owner, d.OwnerID).Error
	d.Owner = &owner
	return err
}

// An OwnerRef is scanned from a key, and looks the name up.
type OwnerRef struct{ Name string }

func (r *OwnerRef) Scan(src any) error {
	return DB.QueryRow("SELECT name FROM owners WHERE id = ?", src).Scan(&r.Name)
}

type Card struct {
	ID    int
	Owner OwnerRef `db:"owner_id"`
}
