package main

import (
	"context"
	"database/sql"
	"fmt"

	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	harness.Case{Name: "to-many", Run: dogsOfOwners, Counts: [2]int{5, 2}, Batches: 1, Dialects: numbered, Huge: true},
	harness.Case{Name: "paged parents", Run: run(pagedParents), Counts: [2]int{3, 2}, Batches: 1, Dialects: marks},
	harness.Case{Name: "many-to-many", Run: run(ownersOfCars), Counts: [2]int{4, 2}, Batches: 1, Dialects: marks},
	harness.Case{Name: "key in a join", Run: run(keyInJoin), Counts: [2]int{4, 2}, Batches: 1},
	harness.Case{Name: "key in a subquery", Run: run(keyInSubquery), Counts: [2]int{4, 2}, Batches: 1},
	harness.Case{Name: "scan errors ignored", Run: run(ignoredErrors), Counts: [2]int{8, 2}, Batches: 1, Dialects: marks},
	harness.Case{Name: "first row of a cursor", Run: run(firstOfCursor), Counts: [2]int{8, 2}, Batches: 1, Dialects: numbered},
	harness.Case{Name: "Select into a field", Run: selectIntoField, Counts: [2]int{5, 2}, Batches: 1},
	harness.Case{Name: "Select pointers", Run: run(selectPointers), Counts: [2]int{8, 2}, Batches: 1},
	harness.Case{Name: "Queryx", Run: run(structScan), Counts: [2]int{5, 2}, Batches: 1},
	harness.Case{Name: "prepared", Run: prepared, Counts: [2]int{8, 2}, Batches: 1, Dialects: numbered},
	harness.Case{Name: "errors logged", Run: run(loggedErrors), Counts: [2]int{8, 2}, Batches: 1, Dialects: marks},
	harness.Case{Name: "one key rejected", Run: run(rejectedKey), Counts: [2]int{3, 4}, Dialects: "postgres"},
)

func dogsOfOwners(ctx context.Context, e *harness.Env) (any, error) {
	owners := allOwners(e)
	for i, o := range owners {
		rows, err := e.DB.QueryContext(ctx, "SELECT id, name FROM dogs WHERE owner_id = $1 AND age > $2 ORDER BY name DESC", o.ID, 2)
		if err != nil {
			return nil, err
		}
		var dogs []Dog
		for rows.Next() {
			var d Dog
			if err := rows.Scan(&d.ID, &d.Name); err != nil {
				rows.Close()
				return nil, err
			}
			dogs = append(dogs, d)
		}

		rows.Close()
		if err := rows.Err(); err != nil {
			return nil, err
		}

		owners[i].Dogs = dogs
	}
	return owners, nil
}

func pagedParents(e *harness.Env) (map[int64][]string, error) {
	ids := list[int64](e, "SELECT id FROM owners WHERE name IS NOT NULL ORDER BY name LIMIT 2 OFFSET 1")
	names := map[int64][]string{}
	for _, id := range ids {
		rows, err := e.DB.Query("SELECT name FROM dogs WHERE owner_id = ? ORDER BY id", id)
		if err != nil {
			panic(err)
		}
		defer func() { _ = rows.Close() }()
		names[id] = []string{}
		var name string
		for rows.Next() {
			err = rows.Scan(&name)
			if err != nil {
				panic(err)
			}
			names[id] = append(names[id], name)
		}
		if err = rows.Err(); err != nil {
			panic(err)
		}
	}
	return names, nil
}

func ownersOfCars(e *harness.Env) ([]*Owner, error) {
	cars := carIDs(e)
	var owners []*Owner
	for _, car := range cars {
		rows, err := e.DB.Query(`
			SELECT o.id, o.name, o.nick, o.photo
			FROM owners o JOIN owner_cars oc ON oc.owner_id = o.id
			WHERE oc.car_id = ?
			ORDER BY o.id DESC`, car)
		if err != nil {
			return owners, err
		}
		defer rows.Close()
		for rows.Next() {
			o := &Owner{Code: "kept"}
			if err := rows.Scan(&o.ID, &o.Name, &o.Nick, &o.Photo); err != nil {
				return owners, err
			}
			owners = append(owners, o)
		}
		if rows.Err() != nil {
			return owners, rows.Err()
		}
	}
	return scribble(owners), nil
}

func keyInJoin(e *harness.Env) ([][]string, error) {
	db, cars := dbx(e), carIDs(e)
	var all [][]string
	for _, car := range cars {
		names := []string{}
		err := db.Select(&names, db.Rebind(`SELECT DISTINCT o.name FROM owners o
			JOIN owner_cars oc ON oc.car_id = ? AND oc.owner_id = o.id
			WHERE o.id IN (SELECT owner_id FROM dogs WHERE age > ?) ORDER BY o.name`), car, 2)
		if err != nil {
			return all, err
		}
		all = append(all, names)
	}
	return all, nil
}

// The subquery gives an owner once for each of the dogs in the car.
func keyInSubquery(e *harness.Env) ([][]Owner, error) {
	db, cars := dbx(e), carIDs(e)
	var all [][]Owner
	for _, car := range cars {
		var owners []Owner
		err := db.Select(&owners, db.Rebind("SELECT * FROM owners WHERE id IN (SELECT owner_id FROM dogs WHERE car_passengers = ?) AND id > ? ORDER BY id"), car, 0)
		if err != nil {
			return all, err
		}
		all = append(all, owners)
	}
	return all, nil
}

// A NULL nick stops Scan after the id.
func ignoredErrors(e *harness.Env) ([]string, error) {
	dogs := allDogs(e)
	var lines []string
	for _, d := range dogs {
		rows, _ := e.DB.Query("SELECT id, nick, code FROM owners WHERE id = ?", d.OwnerID)
		for rows.Next() {
			var id int
			var nick, code string
			rows.Scan(&id, &nick, &code)
			lines = append(lines, fmt.Sprint(id, nick, code))
		}
		rows.Close()
	}
	return lines, nil
}

func firstOfCursor(e *harness.Env) ([]string, error) {
	dogs := allDogs(e)
	var names []string
	for _, d := range dogs {
		rows, err := e.DB.Query("SELECT name FROM owners WHERE id = $1", d.OwnerID)
		if err != nil {
			return names, err
		}
		if !rows.Next() {
			rows.Close()
			continue
		}
		var name string
		err = rows.Scan(&name)
		rows.Close()
		if err != nil {
			return names, fmt.Errorf("dog %d: %w", d.ID, err)
		}
		names = append(names, name)
	}
	return names, nil
}

type (
	kennel struct {
		ID   int64
		Dogs []pup
	}
	pup struct{ Name string }
)

func selectIntoField(ctx context.Context, e *harness.Env) (any, error) {
	db, kennels := dbx(e), list[kennel](e, "SELECT id FROM owners ORDER BY id")
	if len(kennels) > 1 {
		kennels[0].Dogs, kennels[1].Dogs = []pup{{"stale"}}, []pup{{"stale"}}
	}
	for i := range kennels {
		if err := db.SelectContext(ctx, &kennels[i].Dogs, db.Rebind("SELECT name FROM dogs WHERE owner_id = ? ORDER BY age"), kennels[i].ID); err != nil {
			return nil, err
		}
	}
	return kennels, nil
}

func selectPointers(e *harness.Env) ([]*Owner, error) {
	db, dogs := dbx(e), allDogs(e)
	var all []*Owner
	for _, d := range dogs {
		var owners []*Owner
		if err := db.Select(&owners, db.Rebind("SELECT * FROM owners WHERE id = ?"), d.OwnerID); err != nil {
			return all, err
		}
		all = append(all, owners...)
	}
	return scribble(all), nil
}

func structScan(e *harness.Env) ([]Dog, error) {
	db, owners := dbx(e), allOwners(e)
	var dogs []Dog
	for _, o := range owners {
		rows, err := db.Queryx(db.Rebind("SELECT name, car_passengers FROM dogs WHERE owner_id = ? ORDER BY name"), o.ID)
		if err != nil {
			return nil, err
		}
		for rows.Next() {
			var d Dog
			if err := rows.StructScan(&d); err != nil {
				return nil, err
			}
			if d.CarID == nil {
				rows.Close()
				break
			}
			dogs = append(dogs, d)
		}
		err = rows.Err()
		if err != nil {
			return nil, err
		}
	}
	return dogs, nil
}

var nameOfOwner = "SELECT name FROM owners WHERE id = $1"

func prepared(ctx context.Context, e *harness.Env) (any, error) {
	dogs := allDogs(e)
	stmt, err := e.DB.PrepareContext(ctx, nameOfOwner)
	if err != nil {
		return nil, err
	}
	defer stmt.Close()

	var names []string
	for _, d := range dogs {
		var name string
		err = stmt.QueryRowContext(ctx, d.OwnerID).Scan(&name)
		if err != nil && err != sql.ErrNoRows {
			return names, err
		}
		names = append(names, name)
	}
	return names, nil
}

func loggedErrors(e *harness.Env) ([]string, error) {
	dogs := allDogs(e)
	var lines []string
	for _, d := range dogs {
		var o Owner
		err := e.DB.QueryRow("SELECT id, name FROM owners WHERE id = ?", d.OwnerID).Scan(&o.ID, &o.Name)
		lines = append(lines, fmt.Sprint(o.ID, o.Name, err != nil))
	}
	return lines, nil
}

// The second key is out of range for its column.
func rejectedKey(e *harness.Env) ([]string, error) {
	ids := list[int64](e, "SELECT x FROM (VALUES (1), (1099511627776)) v (x) ORDER BY x")
	var names []string
	for _, id := range ids {
		var name string
		if err := e.DB.QueryRow("SELECT name FROM owners WHERE id = $1", id).Scan(&name); err != nil {
			name = fmt.Sprint("missing: ", err == sql.ErrNoRows)
		}
		names = append(names, name)
	}
	return names, nil
}
