package main

import (
	"database/sql"
	"fmt"

	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	harness.Case{Name: "nullable keys", Run: run(nullableKeys), Counts: [2]int{22, 4}, Batches: 3},
	harness.Case{Name: "nullable keys with $1", Run: run(numberedNullableKeys), Counts: [2]int{15, 3}, Batches: 2, Dialects: numbered},
	harness.Case{Name: "pointer key", Run: run(pointerKey), Counts: [2]int{5, 2}, Batches: 1},
	harness.Case{Name: "pointer key that may be nil", Run: run(nilKey), Counts: [2]int{8, 2}, Batches: 1, Dialects: numbered},
	harness.Case{Name: "cast keys", Run: run(castKeys), Counts: [2]int{9, 3}, Batches: 2, Dialects: "postgres"},
	harness.Case{Name: "SQL from parts", Run: run(fromParts), Counts: [2]int{5, 2}, Batches: 1, Dialects: marks},
)

func nullableKeys(e *harness.Env) (all []any, _ error) {
	db := dbx(e)
	for _, d := range allDogs(e) {
		var siblings []Dog
		if err := db.Select(&siblings, db.Rebind("SELECT id, owner_id FROM dogs WHERE owner_id = ? ORDER BY id"), d.OwnerID); err != nil {
			return nil, err
		}
		var names []string
		if err := db.Select(&names, db.Rebind("SELECT name FROM dogs WHERE owner_uid = ? ORDER BY id"), d.OwnerUID); err != nil {
			return nil, err
		}
		var owners []Owner
		if err := db.Select(&owners, db.Rebind("SELECT id, uid FROM owners WHERE uid = ?"), d.OwnerUID); err != nil {
			return nil, err
		}
		all = append(all, siblings, names, owners)
	}
	return all, nil
}

func numberedNullableKeys(e *harness.Env) (counts []int, _ error) {
	for _, d := range allDogs(e) {
		var byID, byUID int
		if err := e.DB.QueryRow("SELECT COUNT(*) FROM dogs WHERE owner_id = $1", d.OwnerID).Scan(&byID); err != nil {
			return nil, err
		}
		if err := e.DB.QueryRow("SELECT COUNT(*) FROM dogs WHERE owner_uid = $1", d.OwnerUID).Scan(&byUID); err != nil {
			return nil, err
		}
		counts = append(counts, byID, byUID)
	}
	return counts, nil
}

func pointerKey(e *harness.Env) (cars []pup, _ error) {
	db := dbx(e)
	for _, d := range allDogs(e) {
		if d.CarID == nil {
			continue
		}
		var car pup
		if err := db.Get(&car, db.Rebind("SELECT name FROM cars WHERE id = ?"), d.CarID); err != nil && err != sql.ErrNoRows {
			return nil, err
		}
		cars = append(cars, car)
	}
	return cars, nil
}

func nilKey(e *harness.Env) (cars []string, _ error) {
	for _, d := range allDogs(e) {
		car := "none"
		if err := e.DB.QueryRow("SELECT name FROM cars WHERE id = $1", d.CarID).Scan(&car); err != nil && err != sql.ErrNoRows {
			return nil, err
		}
		cars = append(cars, car)
	}
	return cars, nil
}

func castKeys(e *harness.Env) (counts []int, _ error) {
	for _, o := range allOwners(e) {
		var byID, byUID int
		if err := e.DB.QueryRow("SELECT COUNT(*)::int FROM dogs WHERE owner_id = $1::bigint AND age > $2", o.ID, 2).Scan(&byID); err != nil {
			return nil, err
		}
		if err := e.DB.QueryRow("SELECT COUNT(*) FROM dogs WHERE owner_uid = $1::uuid", o.UID).Scan(&byUID); err != nil {
			return nil, err
		}
		counts = append(counts, byID, byUID)
	}
	return counts, nil
}

const (
	dogTable  = "dogs"
	ofOneHome = " WHERE owner_id = ?"
)

var dogCount = "COUNT(*)"

func fromParts(e *harness.Env) (counts []string, _ error) {
	for _, o := range allOwners(e) {
		query := fmt.Sprintf("SELECT %s FROM %s", dogCount, dogTable) + ofOneHome
		var count int
		if err := e.DB.QueryRow(query, o.ID).Scan(&count); err != nil {
			return nil, err
		}
		counts = append(counts, fmt.Sprint(count))
	}
	return counts, nil
}
