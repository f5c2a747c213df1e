package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jmoiron/sqlx"
	"github.com/uptrace/bun"
	"gorm.io/gorm"
	"xorm.io/xorm"

	"example.com/fixtures/fixes/bundb"
	"example.com/fixtures/fixes/gormdb"
	"example.com/fixtures/fixes/xormdb"
	"example.com/fixtures/libraries/ent/ent"
	"example.com/fixtures/libraries/ent/ent/dog"
)

var errNoOwner = errors.New("no such owner")

type repository struct{ db *gorm.DB }

func (r *repository) Owner(ctx context.Context, id uint) (*gormdb.Owner, error) {
	var o gormdb.Owner
	if err := r.db.WithContext(ctx).First(&o, id).Error; err != nil {
		if errors.Is(err, gorm.ErrRecordNotFound) {
			return nil, errNoOwner
		}
		return nil, err
	}
	return &o, nil
}

func (r *repository) Dogs(ownerID uint) (dogs []gormdb.Dog, err error) {
	err = r.db.Where("owner_id = ?", ownerID).Order("id").Find(&dogs).Error
	return dogs, err
}

func entDogs(ctx context.Context, client *ent.Client, ownerID int) ([]*ent.Dog, error) {
	dogs, err := client.Dog.Query().Where(dog.OwnerID(ownerID)).Order(dog.ByID()).All(ctx)
	if err != nil {
		return nil, fmt.Errorf("dogs of %d: %w", ownerID, err)
	}
	return dogs, nil
}

func bunToys(ctx context.Context, db *bun.DB, dogID int64) ([]bundb.Toy, error) {
	var toys []bundb.Toy
	err := db.NewSelect().Model(&toys).Where("dog_id = ?", dogID).Order("id").Scan(ctx)
	return toys, err
}

func xormOwner(engine *xorm.Engine, id int64) (*xormdb.Owner, error) {
	o := new(xormdb.Owner)
	has, err := engine.ID(id).Get(o)
	if err != nil {
		return nil, err
	} else if !has {
		return nil, errNoOwner
	}
	return o, nil
}

type pet struct {
	ID   int64
	Name string
}

func getPet(db *sqlx.DB, id int64) (pet, error) {
	var p pet
	err := db.Get(&p, db.Rebind("SELECT id, name FROM dogs WHERE id = ?"), id)
	return p, err
}

func pgxAge(ctx context.Context, conn *pgx.Conn, id int64) (age int, err error) {
	err = conn.QueryRow(ctx, "SELECT age FROM dogs WHERE id = $1", id).Scan(&age)
	return age, err
}
