// Package bunforms shows the main fixes for bun.
package bunforms

import (
	"context"
	"fmt"

	"github.com/uptrace/bun"

	"example.com/fixtures/fixes/bundb"
)

func printOwners(ctx context.Context, db *bun.DB, ids []int64) error {
	for _, id := range ids {
		o := bundb.Owner{ID: id}
		if err := db.NewSelect().Model(&o).WherePK().Scan(ctx); err != nil {
			return err
		}
		fmt.Println(o.Name)
	}
	return nil
}

func printCrews(ctx context.Context, db *bun.DB, cars []bundb.Car) error {
	for _, c := range cars {
		var crew []bundb.Owner
		err := db.NewSelect().Model(&crew).Join("JOIN owner_cars AS oc ON oc.owner_id = o.id").Where("oc.car_id = ?", c.ID).Scan(ctx)
		if err != nil {
			return err
		}
		fmt.Println(c.Name, len(crew))
	}
	return nil
}
