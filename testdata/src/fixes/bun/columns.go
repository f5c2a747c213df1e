package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"github.com/uptrace/bun"

	"example.com/fixtures/fixes/bundb"
	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	bundb.Case("names that need quotes", quotedNames, 7, 4, 1),
	bundb.Case("a table without the model's id", withoutID, 6, 4, 1),
	bundb.Case("relations beside an added key", withRelations, 5, 2, 1),
	bundb.Case("an id that is not tagged", untaggedID, 8, 2, 1),
	bundb.Case("a missing text key fails", missFails, 4, 2, 1),
	bundb.Case("an unexported model without its key", unexported, 5, 2, 1),
	bundb.Case("columns with the key", withKey, 5, 2, 1),
	bundb.Case("a zero primary key", zeroKey, 10, 4, 1),
	bundb.Case("a key that may be nil", nilKey, 8, 2, 1),
)

type Setting struct {
	ID      int64 `bun:"settingID,pk"`
	OwnerID int64
	User    string
	Order   int
}

func quotedNames(ctx context.Context, db *bun.DB) (lists [][]Setting, err error) {
	bundb.View(ctx, db, "settings", "SELECT id AS ?, owner_id, name AS ?, age AS ? FROM dogs", bun.Ident("settingID"), bun.Ident("user"), bun.Ident("order"))
	for _, o := range bundb.All[bundb.Owner](ctx, db, "1 = 1") {
		var settings []Setting
		if err := db.NewSelect().Model(&settings).Column("settingID", "user").Where("owner_id = ?", o.ID).Order("order DESC").Scan(ctx); err != nil {
			return nil, err
		}
		lists = append(lists, settings)
	}
	return lists, nil
}

type Link struct {
	ID      int64 `bun:",pk"`
	OwnerID int64
}

func withoutID(ctx context.Context, db *bun.DB) (lists [][]Link, err error) {
	bundb.View(ctx, db, "links", "SELECT owner_id, car_id FROM owner_cars")
	for _, c := range bundb.All[bundb.Car](ctx, db, "1 = 1") {
		var links []Link
		if err := db.NewSelect().Model(&links).Column("owner_id").Where("car_id = ?", c.ID).Order("owner_id").Scan(ctx); err != nil {
			return nil, err
		}
		lists = append(lists, links)
	}
	return lists, nil
}

// bun finds the column dog_id of Toys by the name of this type.
type Dog struct {
	ID   int64 `bun:",pk"`
	Name string
	Toys []Toy `bun:"rel:has-many"`
}

type Toy struct{ DogID int64 }

func withRelations(ctx context.Context, db *bun.DB) (packs [][]Dog, err error) {
	for _, o := range bundb.All[bundb.Owner](ctx, db, "1 = 1") {
		var dogs []Dog
		if err := db.NewSelect().Model(&dogs).Where("owner_id = ?", o.ID).Scan(ctx); err != nil {
			return nil, err
		}
		packs = append(packs, dogs)
	}
	return packs, nil
}

type Car struct {
	ID   int64
	Name string
}

func untaggedID(ctx context.Context, db *bun.DB) (lines []string, err error) {
	for _, d := range bundb.All[bundb.Dog](ctx, db, "1 = 1") {
		var c Car
		err := db.NewSelect().Model(&c).Where("id = ?", d.Car).Scan(ctx)
		lines = append(lines, fmt.Sprint(c.Name, err))
	}
	return lines, nil
}

var errNoOwner = errors.New("no such owner")

func missFails(ctx context.Context, db *bun.DB) (names []string, err error) {
	for _, d := range bundb.All[bundb.Dog](ctx, db, "owner_id IS NOT NULL AND id % 2 = 1") {
		name, err := nameOf(ctx, db, d.OwnerCode)
		if err != nil {
			return names, err
		}
		names = append(names, name)
	}
	return names, nil
}

func nameOf(ctx context.Context, db *bun.DB, code string) (string, error) {
	var o bundb.Owner
	err := db.NewSelect().Model(&o).Where("code = ?", code).Scan(ctx)
	if errors.Is(err, sql.ErrNoRows) {
		return "", errNoOwner
	}
	return o.Name, err
}

type pet struct {
	bun.BaseModel `bun:"table:dogs"`

	Name string
}

func unexported(ctx context.Context, db *bun.DB) (packs [][]pet, err error) {
	for _, o := range bundb.All[bundb.Owner](ctx, db, "1 = 1") {
		var pets []pet
		if err := db.NewSelect().Model(&pets).Where("owner_id = ?", o.ID).OrderExpr("age % ?, id", 3).Scan(ctx); err != nil {
			return nil, err
		}
		packs = append(packs, pets)
	}
	return packs, nil
}

func withKey(ctx context.Context, db *bun.DB) (owners []bundb.Owner, err error) {
	for _, listed := range bundb.All[bundb.Owner](ctx, db, "1 = 1") {
		var o bundb.Owner
		if err := db.NewSelect().Model(&o).Column("id", "name").Where("id = ?", listed.ID).Scan(ctx); err != nil {
			return nil, err
		}
		owners = append(owners, o)
	}
	return owners, nil
}

type Rank struct {
	ID   int64 `bun:",pk,autoincrement"`
	Name string
}

// WherePK does not find the row whose id is 0.
func zeroKey(ctx context.Context, db *bun.DB) (lines []string, err error) {
	bundb.View(ctx, db, "ranks", "SELECT id - 1 AS id, name FROM dogs WHERE id < 9")
	for _, d := range bundb.All[bundb.Dog](ctx, db, "id < 9") {
		r := Rank{ID: d.ID - 1}
		err := db.NewSelect().Model(&r).WherePK().Scan(ctx)
		lines = append(lines, fmt.Sprint(r, err))
	}
	return lines, nil
}

func nilKey(ctx context.Context, db *bun.DB) (names []string, err error) {
	for _, d := range bundb.All[bundb.Dog](ctx, db, "1 = 1") {
		var o bundb.Owner
		err := db.NewSelect().Model(&o).Where("id = ?", d.OwnerID).Scan(ctx)
		if err != nil && !errors.Is(err, sql.ErrNoRows) {
			return nil, err
		}
		names = append(names, o.Name)
	}
	return names, nil
}
