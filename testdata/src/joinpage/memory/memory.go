// Package memory cuts pages from full loads.
package memory

import (
	"context"
	"database/sql"
	"slices"

	"example.com/fixtures/joinpage/store"
	"example.com/fixtures/libraries/ent/ent"
	"github.com/jmoiron/sqlx"
	"gorm.io/gorm"
)

type Owner struct {
	ID   int64
	Dogs []Dog
}

type Dog struct{ ID, OwnerID int64 }

func preloaded(db *gorm.DB, from, size int) ([]Owner, int) {
	var owners []Owner
	db.Preload("Dogs").Order("name").Find(&owners) // want `joinpage: db…Find loads every row, and only owners\[from:min.* is used; page in the query with LIMIT and OFFSET`
	if from > len(owners) {
		return nil, 0
	}
	return owners[from:min(from+size, len(owners))], len(owners)
}

func withEnt(ctx context.Context, client *ent.Client) []*ent.Owner {
	owners := client.Owner.Query().WithDogs().AllX(ctx) // want `joinpage`
	if len(owners) > 10 {
		owners = owners[:10]
	}
	return owners
}

func grouped(db *sql.DB, from, to int) []Owner {
	rows, _ := db.Query("SELECT o.id, d.id FROM owners o LEFT JOIN dogs d ON d.owner_id = o.id ORDER BY o.id") // want `joinpage: db.Query loads every row`
	defer rows.Close()
	var owners []Owner
	for rows.Next() {
		var id int64
		var dog Dog
		rows.Scan(&id, &dog.ID)
		if len(owners) == 0 || owners[len(owners)-1].ID != id {
			owners = append(owners, Owner{ID: id})
		}
		last := &owners[len(owners)-1]
		last.Dogs = append(last.Dogs, dog)
	}
	return owners[from:to]
}

func allOwners(db *gorm.DB) ([]Owner, error) {
	var owners []Owner
	err := db.Preload("Dogs").Find(&owners).Error
	return owners, err
}

func throughHelpers(db *gorm.DB, x *sqlx.DB, from, to int) ([]Owner, []store.Car, []store.Car) {
	owners, _ := allOwners(db) // want `joinpage: allOwners loads every row`
	cars, _ := store.All(x)    // want `joinpage: store.All loads every row`
	newest, _ := store.Newest(x)
	return owners[from:to], cars[from:to], newest[from:to]
}

func filtered(db *sql.DB, wanted func(Owner) bool) []Owner {
	rows, _ := db.Query("SELECT id FROM owners")
	var owners []Owner
	for rows.Next() {
		var owner Owner
		if rows.Scan(&owner.ID); wanted(owner) {
			owners = append(owners, owner)
		}
	}
	return owners[:10]
}

func quiet(db *gorm.DB, size int, use func([]Owner)) {
	var limited, sorted, chunked, split, trimmed []Owner
	db.Limit(size + 1).Find(&limited)
	use(limited[:size])

	db.Find(&sorted)
	slices.Reverse(sorted)
	use(sorted[:size])

	db.Find(&chunked)
	for i := 0; i < len(chunked); i += size {
		use(chunked[i : i+size])
	}

	db.Find(&split)
	use(split[:size])
	use(split[size:])

	db.Find(&trimmed)
	use(trimmed[:len(trimmed)-1])
}
