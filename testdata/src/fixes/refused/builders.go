package refused

import (
	"context"
	"database/sql"

	"github.com/jmoiron/sqlx"

	"example.com/fixtures/libraries/ent/ent"
)

func entScansIntoList(ctx context.Context, client *ent.Client, db *sql.DB, ids []int) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(byID, id).Scan(&name); err != nil { // refused: ent-scan-reaches-input
			return err
		}
		client.Dog.Query().Select("id").Scan(ctx, &ids) //nolint:nplusonelint
	}
	return nil
}

func entCountsThroughLinkTable(ctx context.Context, client *ent.Client) (cars int) {
	for _, o := range client.Owner.Query().AllX(ctx) {
		cars += o.QueryCars().CountX(ctx) // refused: ent-count-loads-ids
	}
	return cars
}

func onlyDestinationVaries(db *sqlx.DB, names []string) {
	for i := range names {
		db.Get(&names[i], byID, 1) // refused: no-argument-varies
	}
}

func entOwnerIsTypeParameter[T *ent.Owner](ctx context.Context, client *ent.Client, owners []T) (cars [][]*ent.Car) {
	for _, o := range owners {
		cars = append(cars, client.Owner.QueryCars(o).AllX(ctx)) // refused: orm-no-key
	}
	return cars
}
