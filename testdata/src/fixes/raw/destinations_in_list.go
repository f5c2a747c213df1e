package main

import (
	"database/sql"
	"reflect"

	"example.com/fixtures/fixes/harness"
)

// A keeper and a pet can each reach the other's type.
type keeper struct {
	ID   int64
	Pets []pet `db:"-"`
}

type pet struct {
	ID     int64
	Name   string
	CarID  *int64  `db:"car_passengers"`
	Keeper *keeper `db:"-"`
}

func keepers(e *harness.Env) []*keeper { return list[*keeper](e, "SELECT id FROM owners ORDER BY id") }

var _ = harness.Register(
	harness.Case{Name: "Scan into a pointer beside the key", Run: run(carBesideKey), Counts: [2]int{8, 2}, Batches: 1, Dialects: marks},
	harness.Case{Name: "a fresh row goes to another package", Run: run(freshRowHandedOn), Counts: [2]int{5, 2}, Batches: 1, Dialects: marks},
)

type tag struct {
	OwnerID sql.NullInt64 `db:"owner_id"`
	Car     *int64
}

func carBesideKey(e *harness.Env) ([]*tag, error) {
	tags := list[*tag](e, "SELECT owner_id FROM dogs ORDER BY id")
	for _, t := range tags {
		err := e.DB.QueryRow("SELECT car_passengers FROM dogs WHERE id = ?", t.OwnerID).Scan(&t.Car)
		if err != nil && err != sql.ErrNoRows {
			return nil, err
		}
	}
	return tags, nil
}

func freshRowHandedOn(e *harness.Env) (blank []bool, _ error) {
	all := keepers(e)
	for _, k := range all {
		var p pet
		err := e.DB.QueryRow("SELECT id, name FROM dogs WHERE id = ?", k.ID).Scan(&p.ID, &p.Name)
		if err != nil && err != sql.ErrNoRows {
			return nil, err
		}
		blank = append(blank, reflect.DeepEqual(p, pet{}))
	}
	return blank, nil
}
