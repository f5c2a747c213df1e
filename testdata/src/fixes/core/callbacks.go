package main

import (
	"context"
	"database/sql"
	"fmt"
	"slices"

	"github.com/samber/lo"
)

var _ = register("helper in the callback of lo.Map", 7, 2, mapped)

func mapped(ctx context.Context, db *sql.DB) ([]string, error) {
	return lo.Map(listDogs(ctx, db), func(d Dog, _ int) string {
		if !d.OwnerID.Valid {
			return "stray"
		}
		o, err := getOwner(ctx, db, d.OwnerID.Int64)
		if err != nil {
			return withoutColumn(err).Error()
		}
		return o.Name
	}), nil
}

var _ = register("query in the callback of slices.DeleteFunc", 8, 2, withToys)

func withToys(ctx context.Context, db *sql.DB) ([]Dog, error) {
	dogs := listDogs(ctx, db)
	dogs = slices.DeleteFunc(dogs, func(d Dog) bool {
		var toys int
		if err := db.QueryRowContext(ctx, "SELECT COUNT(*) FROM toys WHERE dog_id = ?", d.ID).Scan(&toys); err != nil {
			panic(err)
		}
		return toys == 0
	})
	return dogs, nil
}

func convertAll[S ~[]T, T, U any](in S, convert func(int, T) (U, error)) ([]U, error) {
	if len(in) == 0 {
		return nil, nil
	}
	out := make([]U, len(in))
	for i := range in {
		converted, err := convert(i, in[i])
		if err != nil {
			return out[:i], err
		}
		out[i] = converted
	}
	return out, nil
}

var _ = register("the application's own Map, and a loop in its callback", 11, 3, ownMap)

func ownMap(ctx context.Context, db *sql.DB) ([]string, error) {
	ids := ownerIDs(ctx, db)
	return convertAll(ids, func(i int, id int64) (string, error) {
		dogs, err := dogsOf(ctx, db, id)
		if err != nil {
			return "", err
		}
		line := fmt.Sprint(i)
		for _, d := range dogs {
			var toys int
			if err := db.QueryRowContext(ctx, "SELECT COUNT(*) FROM toys WHERE dog_id = ?", d.ID).Scan(&toys); err != nil {
				return "", err
			}
			line += fmt.Sprint(d.Name, toys)
		}
		return line, nil
	})
}
