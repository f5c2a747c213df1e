package main

import (
	"context"
	"database/sql"
	"fmt"

	"github.com/samber/lo"
)

// The textbook cases with numbered placeholders, so that PostgreSQL runs them too.
var _ = []bool{
	registerOn("sqlite postgres", "paged parents", 3, 2, pageOfKeepers),
	registerOn("sqlite postgres", "many-to-many", 4, 2, driversOfCars),
	registerOn("sqlite postgres", "summary screen", 15, 3, summaryOfDogs),
	registerOn("sqlite postgres", "stream over results", 7, 2, streamOfNames),
	registerOn("sqlite postgres", "lazy getter", 5, 2, lazyPacks),
}

func column[T any](rows *sql.Rows, err error) (values []T, _ error) {
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		var value T
		if err := rows.Scan(&value); err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, rows.Err()
}

func packOf(ctx context.Context, db *sql.DB, ownerID int64) ([]string, error) {
	rows, err := db.QueryContext(ctx, "SELECT name FROM dogs WHERE owner_id = $1 ORDER BY id", ownerID)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var names []string
	for rows.Next() {
		var name string
		if err := rows.Scan(&name); err != nil {
			return nil, err
		}
		names = append(names, name)
	}
	return names, rows.Err()
}

func pageOfKeepers(ctx context.Context, db *sql.DB) ([][]string, error) {
	ids, err := column[int64](db.QueryContext(ctx, "SELECT id FROM owners WHERE name IS NOT NULL ORDER BY name LIMIT 2 OFFSET 1"))
	if err != nil {
		return nil, err
	}
	var packs [][]string
	for _, id := range ids {
		pack, err := packOf(ctx, db, id)
		if err != nil {
			return packs, err
		}
		packs = append(packs, pack)
	}
	return packs, nil
}

func driversOfCars(ctx context.Context, db *sql.DB) ([]string, error) {
	cars, err := column[int64](db.QueryContext(ctx, "SELECT id FROM cars ORDER BY id"))
	if err != nil {
		return nil, err
	}
	var lines []string
	for _, car := range cars {
		rows, err := db.QueryContext(ctx, "SELECT o.name FROM owners o JOIN owner_cars l ON l.owner_id = o.id WHERE l.car_id = $1 ORDER BY o.id", car)
		if err != nil {
			return lines, err
		}
		for rows.Next() {
			var name string
			if err := rows.Scan(&name); err != nil {
				rows.Close()
				return lines, err
			}
			lines = append(lines, fmt.Sprint(car, name))
		}
		rows.Close()
	}
	return lines, nil
}

func summaryOfDogs(ctx context.Context, db *sql.DB) ([]string, error) {
	var lines []string
	for _, d := range listDogs(ctx, db) {
		owner := "nobody"
		err := db.QueryRowContext(ctx, "SELECT name FROM owners WHERE id = $1", d.OwnerID).Scan(&owner)
		if err != nil && err != sql.ErrNoRows {
			return lines, err
		}
		var toys int
		if err := db.QueryRowContext(ctx, "SELECT COUNT(*) FROM toys WHERE dog_id = $1", d.ID).Scan(&toys); err != nil {
			return lines, err
		}
		lines = append(lines, fmt.Sprint(owner, toys))
	}
	return lines, nil
}

func streamOfNames(ctx context.Context, db *sql.DB) ([]string, error) {
	return lo.Map(listDogs(ctx, db), func(d Dog, _ int) string {
		if !d.OwnerID.Valid {
			return "stray"
		}
		var name string
		if err := db.QueryRowContext(ctx, "SELECT name FROM owners WHERE id = $1", d.OwnerID.Int64).Scan(&name); err != nil {
			return withoutColumn(err).Error()
		}
		return name
	}), nil
}

type lazyKeeper struct {
	id   int64
	pack []string
}

func (k *lazyKeeper) dogs(ctx context.Context, db *sql.DB) ([]string, error) {
	if k.pack != nil {
		return k.pack, nil
	}
	pack, err := packOf(ctx, db, k.id)
	if err != nil {
		return nil, err
	}
	k.pack = pack
	return pack, nil
}

func lazyPacks(ctx context.Context, db *sql.DB) ([][]string, error) {
	ids, err := column[int64](db.QueryContext(ctx, "SELECT id FROM owners ORDER BY id"))
	if err != nil {
		return nil, err
	}
	keepers := lo.Map(ids, func(id int64, _ int) *lazyKeeper { return &lazyKeeper{id: id} })
	var packs [][]string
	for _, k := range keepers {
		pack, err := k.dogs(ctx, db)
		if err != nil {
			return packs, err
		}
		packs = append(packs, pack)
	}
	return packs, nil
}
