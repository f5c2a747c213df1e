package main

import (
	"context"
	"database/sql"
)

var _ = register("cases of a switch", 5, 2, inSwitch)

func inSwitch(ctx context.Context, db *sql.DB) ([]string, error) {
	var names []string
	for _, d := range listDogs(ctx, db) {
		switch {
		case d.IsStray(), d.Age > 5:
			names = append(names, "nobody")
		default:
			var name string
			if err := db.QueryRowContext(ctx, ownerName, d.Owner()).Scan(&name); err != nil {
				return names, err
			}
			names = append(names, name)
		}
	}
	return names, nil
}

var _ = register("lists within a list", 7, 2, nested)

func nested(ctx context.Context, db *sql.DB) ([]string, error) {
	type pack struct{ Dogs []Dog }
	var packs []*pack
	for _, d := range listDogs(ctx, db) {
		packs = append(packs, nil, &pack{Dogs: []Dog{d}})
	}
	var names []string
	for _, p := range packs {
		if p == nil {
			continue
		}
		for i := range p.Dogs {
			if !p.Dogs[i].OwnerID.Valid {
				continue
			}
			o, err := getOwner(ctx, db, p.Dogs[i].OwnerID.Int64)
			if err != nil {
				return names, err
			}
			names = append(names, o.Name)
		}
	}
	return names, nil
}

var _ = register("seen-set", 4, 2, seenSet)

func seenSet(ctx context.Context, db *sql.DB) ([]string, error) {
	dogs := listDogs(ctx, db)
	seen := map[int64]bool{}
	var names []string
	for _, d := range dogs {
		if !d.OwnerID.Valid || seen[d.OwnerID.Int64] {
			continue
		}
		seen[d.OwnerID.Int64] = true
		var name string
		if err := db.QueryRowContext(ctx, ownerName, d.OwnerID.Int64).Scan(&name); err != nil {
			return names, err
		}
		names = append(names, name)
	}
	return names, nil
}

var _ = register("default on any error, in a condition", 8, 2, carriesOn)

func carriesOn(ctx context.Context, db *sql.DB) ([]string, error) {
	dogs := listDogs(ctx, db)
	var names []string
	for _, d := range dogs {
		var name string
		if db.QueryRowContext(ctx, ownerName, d.Owner()).Scan(&name) != nil {
			name = "unknown"
		}
		names = append(names, name)
	}
	return names, nil
}

var _ = register("a row and a column that are never read", 14, 3, onlyPresence)

func onlyPresence(ctx context.Context, db *sql.DB) (ages []int, _ error) {
	for _, d := range listDogs(ctx, db) {
		var id int64
		err := db.QueryRowContext(ctx, "SELECT id FROM owners WHERE id = ?", d.OwnerID).Scan(&id)
		if err == sql.ErrNoRows {
			continue
		} else if err != nil {
			return ages, err
		}
		var name string
		var age int
		if err := db.QueryRowContext(ctx, "SELECT name, age FROM dogs WHERE id = ?", d.ID).Scan(&name, &age); err != nil {
			return ages, err
		}
		ages = append(ages, age)
	}
	return ages, nil
}
