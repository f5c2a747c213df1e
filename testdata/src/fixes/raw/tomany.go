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
	harness.Case{Name: "Select pointers", Run: run(selectPointers), Counts: [2]int{8, 2}, Batches: 1},
	harness.Case{Name: "Queryx", Run: run(structScan), Counts: [2]int{5, 2}, Batches: 1},
	harness.Case{Name: "literals appended to a field", Run: run(literals), Counts: [2]int{5, 2}, Batches: 1},
	harness.Case{Name: "order by a name like the key's", Run: run(sortedByID), Counts: [2]int{5, 2}, Batches: 1, Dialects: "postgres mysql"},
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
			SELECT o.id, o.name, o.photo
			FROM owners o JOIN owner_cars oc ON oc.owner_id = o.id
			WHERE oc.car_id = ?
			ORDER BY o.id DESC`, car)
		if err != nil {
			return owners, err
		}
		defer rows.Close()
		for rows.Next() {
			o := &Owner{Code: "kept"}
			if err := rows.Scan(&o.ID, &o.Name, &o.Photo); err != nil {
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

type pup struct{ Name string }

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
				continue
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
		err := stmt.QueryRowContext(ctx, d.OwnerID).Scan(&name)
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

func literals(e *harness.Env) ([]Owner, error) {
	db, owners := dbx(e), allOwners(e)
	for i := range owners {
		var (
			id   int64
			name string
		)
		rows, err := db.Query(db.Rebind("SELECT id, name FROM dogs WHERE owner_id = ? ORDER BY id"), owners[i].ID)
		if err != nil {
			return nil, err
		}
		for rows.Next() {
			if err := rows.Scan(&id, &name); err != nil {
				return nil, err
			}
			owners[i].Dogs = append(owners[i].Dogs, Dog{ID: id, Name: name, OwnerID: sql.NullInt64{Int64: owners[i].ID, Valid: true}})
		}
		rows.Close()
	}
	return owners, nil
}

func sortedByID(e *harness.Env) (all [][]int64, _ error) {
	db := dbx(e)
	for _, o := range allOwners(e) {
		var ids []int64
		if err := db.Select(&ids, db.Rebind("SELECT d.id FROM dogs d JOIN owners o ON o.id = d.owner_id WHERE o.id = ? ORDER BY id DESC"), o.ID); err != nil {
			return nil, err
		}
		all = append(all, ids)
	}
	return all, nil
}

func selectPointers(e *harness.Env) (all []*pup, _ error) {
	db := dbx(e)
	for _, d := range allDogs(e) {
		var siblings []*pup
		if err := db.Select(&siblings, db.Rebind("SELECT name FROM dogs WHERE owner_id = ? ORDER BY id"), d.OwnerID); err != nil {
			return nil, err
		}
		all = append(all, siblings...)
	}
	for _, p := range all {
		p.Name += "!"
	}
	return all, nil
}
