// Package layersrefused holds functions, interfaces and helpers that must not be given a form for many keys.
package layersrefused

import (
	"errors"

	"github.com/jmoiron/sqlx"
	"gorm.io/gorm"

	"example.com/fixtures/libraries/ent/ent"
)

const (
	byID     = "SELECT id, name FROM owners WHERE id = ?"
	dogNames = "SELECT name FROM dogs WHERE owner_id = ?"
)

type Owner struct {
	ID   int64
	Name string
}

type Dog struct {
	ID, OwnerID int64
	Name        string
	Chip        [16]byte `gorm:"-"`
	Err         error    `gorm:"-"`
}

type params struct{ ID int64 }

var (
	errDenied = errors.New("denied")
	reads     int
)

type store struct {
	db     *sqlx.DB
	orm    *gorm.DB
	client *ent.Client

	off     bool
	last    error
	scratch Owner
}

func (s *store) everyone() (owners []Owner, err error) {
	err = s.db.Select(&owners, "SELECT id, name FROM owners")
	return owners, err
}

// These have the names that a fix would give.
func (s *store) takenByIDs() {}
func (s *store) takenBatch() {}

func use[T any](T) {}
