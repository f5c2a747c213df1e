// Command bun holds loops over bun queries that get a safe fix.
package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"example.com/fixtures/fixes/bundb"
	"example.com/fixtures/fixes/harness"
)

func main() { harness.Main() }

var _ = harness.Register(
	bundb.Case("to one", toOne, 7, 2, 1),
	bundb.Case("in a helper", inHelper, 7, 2, 1),
	bundb.Case("primary key", wherePK, 7, 2, 1),
	bundb.Case("null key", nullKey, 8, 2, 1),
	bundb.Case("uuid", byUUID, 7, 2, 1),
	bundb.Case("text", byCode, 4, 2, 1),
	bundb.Case("text that differs in case", byOtherCase, 3, 3, 1),
	bundb.Case("to many", toMany, 5, 2, 1),
	bundb.Case("pointers and empty lists", pointers, 8, 2, 1),
	bundb.Case("into a field", intoField, 5, 2, 1),
	bundb.Case("many to many", manyToMany, 4, 2, 1),
	bundb.Case("some columns", someColumns, 5, 2, 1),
	bundb.Case("totals", totals, 22, 4, 3),
)

func toOne(ctx context.Context, db *bun.DB) (owners []bundb.Owner, err error) {
	dogs := bundb.All[bundb.Dog](ctx, db, "1 = 1")
	for _, d := range dogs {
		if d.OwnerID == nil {
			continue
		}
		var o bundb.Owner
		if err := db.NewSelect().Model(&o).Where("id = ?", d.OwnerID).Scan(ctx); err != nil {
			return owners, fmt.Errorf("dog %d: %w", d.ID, err)
		}
		owners = append(owners, o)
	}
	for _, o := range owners {
		if o.Nick != nil && len(o.Photo) > 0 {
			*o.Nick += "!"
			o.Photo[0]++
		}
	}
	return owners, nil
}

func wherePK(ctx context.Context, db *bun.DB) (owners []*bundb.Owner, err error) {
	dogs := bundb.All[bundb.Dog](ctx, db, "owner_id IS NOT NULL")
	for _, d := range dogs {
		o := &bundb.Owner{ID: *d.OwnerID}
		err := db.NewSelect().Model(o).WherePK().Scan(ctx)
		if err != nil && !errors.Is(err, sql.ErrNoRows) {
			return nil, err
		}
		owners = append(owners, o)
	}
	return owners, nil
}

func nullKey(ctx context.Context, db *bun.DB) (lines []string, err error) {
	dogs := bundb.All[bundb.Dog](ctx, db, "1 = 1")
	for _, d := range dogs {
		c := new(bundb.Car)
		err := db.NewSelect().Model(c).Where("?TableAlias.id = ?", d.Car).Limit(1).Scan(ctx)
		lines = append(lines, fmt.Sprint(c.Name, err))
	}
	return lines, nil
}

func byUUID(ctx context.Context, db *bun.DB) (names []string, err error) {
	dogs := bundb.All[bundb.Dog](ctx, db, "owner_id IS NOT NULL")
	for _, d := range dogs {
		if d.OwnerUID == uuid.Nil {
			continue
		}
		var o bundb.Owner
		if err := db.NewSelect().Model(&o).Where("o.uid = ?", d.OwnerUID).Scan(ctx); err != nil {
			return names, err
		}
		names = append(names, o.Name)
	}
	return names, nil
}

func byCode(ctx context.Context, db *bun.DB) ([]string, error) {
	return ownerNames(ctx, db, bundb.All[bundb.Dog](ctx, db, "owner_id IS NOT NULL AND id % 2 = 1"))
}

func byOtherCase(ctx context.Context, db *bun.DB) ([]string, error) {
	return ownerNames(ctx, db, bundb.All[bundb.Dog](ctx, db, "id IN (1, 2)"))
}

func ownerNames(ctx context.Context, db bun.IDB, dogs []bundb.Dog) (names []string, err error) {
	for _, d := range dogs {
		var o bundb.Owner
		if err := db.NewSelect().Model(&o).Where("code = ?", d.OwnerCode).Scan(ctx); err != nil {
			return names, err
		}
		names = append(names, o.Name)
	}
	return names, nil
}

func toMany(ctx context.Context, db *bun.DB) (packs [][]bundb.Dog, err error) {
	owners, minAge, banned := bundb.All[bundb.Owner](ctx, db, "1 = 1"), 2, []string{"Alan", "$x"}
	for _, o := range owners {
		var dogs []bundb.Dog
		err := db.NewSelect().
			Model(&dogs).
			Where("age > ? AND owner_id = ? AND name <> '$1'", minAge, o.ID).
			Where("name NOT IN (?)", bun.List(banned)).
			Order("name DESC").
			Scan(ctx)
		if err != nil {
			return nil, err
		}
		packs = append(packs, dogs)
	}
	return packs, nil
}

func pointers(ctx context.Context, db *bun.DB) (boxes [][]*bundb.Toy, err error) {
	dogs := bundb.All[bundb.Dog](ctx, db, "1 = 1")
	for _, d := range dogs {
		toys := make([]*bundb.Toy, 0)
		if err := db.NewSelect().Model(&toys).Where("dog_id = ?", d.ID).Scan(ctx); err != nil {
			return nil, err
		}
		boxes = append(boxes, toys)
	}
	return boxes, nil
}

func intoField(ctx context.Context, db *bun.DB) ([]bundb.Owner, error) {
	var owners []bundb.Owner
	if err := db.NewSelect().Model(&owners).Order("id").Scan(ctx); err != nil {
		return nil, err
	}
	for i := range owners {
		if err := db.NewSelect().Model(&owners[i].Dogs).Where("owner_id = ?", owners[i].ID).Scan(ctx); err != nil {
			return nil, err
		}
	}
	return owners, nil
}

func manyToMany(ctx context.Context, db *bun.DB) (crews [][]bundb.Owner, err error) {
	cars := bundb.All[bundb.Car](ctx, db, "1 = 1")
	for _, c := range cars {
		var crew []bundb.Owner
		err := db.NewSelect().Model(&crew).Join("JOIN owner_cars AS oc ON oc.owner_id = o.id").Where("oc.car_id = ?", c.ID).Order("o.name").Scan(ctx)
		if err != nil {
			return nil, err
		}
		crews = append(crews, crew)
	}
	return crews, nil
}

func someColumns(ctx context.Context, db *bun.DB) (packs [][]bundb.Dog, err error) {
	owners := bundb.All[bundb.Owner](ctx, db, "1 = 1")
	for _, o := range owners {
		var dogs []bundb.Dog
		if err := db.NewSelect().Model(&dogs).Column("name").Where("owner_id = ?", o.ID).OrderExpr("age DESC").Scan(ctx); err != nil {
			return nil, err
		}
		packs = append(packs, dogs)
	}
	return packs, nil
}

func totals(ctx context.Context, db *bun.DB) (lines []string, err error) {
	dogs := bundb.All[bundb.Dog](ctx, db, "1 = 1")
	for _, d := range dogs {
		n, err := db.NewSelect().Model((*bundb.Toy)(nil)).Where("dog_id = ?", d.ID).Count(ctx)
		if err != nil {
			return nil, err
		}
		adult, err := db.NewSelect().Table("dogs").Where("id = ?", d.ID).Where("age > 4").Exists(ctx)
		if err != nil {
			return nil, err
		}
		var spent int
		if err := db.NewSelect().Model((*bundb.Toy)(nil)).ColumnExpr("SUM(price)").Where("dog_id = ?", d.ID).Scan(ctx, &spent); err != nil {
			return nil, err
		}
		lines = append(lines, fmt.Sprint(n, adult, spent))
	}
	return lines, nil
}

func inHelper(ctx context.Context, db *bun.DB) (owners []*bundb.Owner, err error) {
	dogs := bundb.All[bundb.Dog](ctx, db, "owner_id IS NOT NULL")
	for _, d := range dogs {
		o, err := findOwner(ctx, db, *d.OwnerID)
		if err != nil {
			return owners, err
		}
		owners = append(owners, o)
	}
	return owners, nil
}

func findOwner(ctx context.Context, db *bun.DB, id int64) (*bundb.Owner, error) {
	o := new(bundb.Owner)
	if err := db.NewSelect().Model(o).Where("id = ?", id).Scan(ctx); err != nil {
		return nil, fmt.Errorf("owner %d: %w", id, err)
	}
	return o, nil
}
