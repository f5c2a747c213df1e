// Package scanned preloads rows whose scanner sends a statement.
package scanned

import (
	"database/sql"

	"gorm.io/gorm"
)

var audit *sql.DB

type Chip string

func (c *Chip) Scan(value any) error {
	_, err := audit.Exec("INSERT INTO reads (chip) VALUES (?)", value)
	return err
}

type Dog struct {
	ID, OwnerID int
	Chip        Chip
}

type Owner struct {
	ID   int
	Dogs []Dog
}

func count(db *gorm.DB) int {
	var owners []Owner
	query := db.Preload("Dogs") // refused: overfetch-scanner-queries
	query.Find(&owners)
	return len(owners)
}
