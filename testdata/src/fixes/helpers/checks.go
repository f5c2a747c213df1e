package main

import (
	"database/sql"
	"errors"

	"github.com/jmoiron/sqlx"
)

func namesOrPanic(db *sqlx.DB, dogs []Dog) ([]string, error) {
	var names []string
	for _, d := range dogs {
		owner, err := findOwner(db, d.OwnerID)
		must(err)
		names = append(names, owner.Name)
	}
	return names, nil
}

func getOwner(db *sqlx.DB, id int64) (*Owner, error) {
	var owner Owner
	err := db.Get(&owner, db.Rebind("SELECT id, name FROM owners WHERE id = ?"), id)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, errNoOwner{id: id}
	}
	if err != nil {
		return nil, err
	}
	return &owner, nil
}

func namesOrNobody(db *sqlx.DB, dogs []Dog) ([]string, error) {
	var names []string
	for _, d := range dogs {
		owner, err := getOwner(db, d.OwnerID)
		if isNoOwner(err) {
			continue
		}
		if err != nil {
			return nil, err
		}
		names = append(names, owner.Name)
	}
	return names, nil
}

// A count never fails with sql.ErrNoRows, so any error of the batch ends the loop.
func toyFigures(db *sqlx.DB, dogs []Dog) ([]int, error) {
	var figures []int
	for _, d := range dogs {
		var priced int
		if err := db.Get(&priced, db.Rebind("SELECT COUNT(price) FROM toys WHERE dog_id = ?"), d.ID); err != nil && !errors.Is(err, sql.ErrNoRows) {
			return nil, err
		}
		toys, err := countToys(db, d.ID)
		if err != nil {
			return nil, err
		}
		figures = append(figures, priced, toys)
	}
	return figures, nil
}

func namesSoFar(db *sqlx.DB, dogs []Dog) (names []string, err error) {
	defer func() {
		if err != nil {
			names, err = append(names, "and more"), nil
		}
	}()
	for _, d := range dogs {
		owner, err := findOwner(db, d.OwnerID)
		if err != nil {
			return names, err
		}
		names = append(names, owner.Name)
	}
	return names, nil
}

func checkedOwner(db *sqlx.DB, key int64) (Owner, error) {
	if key <= 0 {
		return Owner{}, errors.New("bad key")
	}
	return findOwner(db, key)
}

func namesByKey(db *sqlx.DB, dogs []Dog) ([]string, error) {
	var names []string
	for _, d := range dogs {
		owner, err := checkedOwner(db, d.OwnerID)
		if err != nil {
			return nil, err
		}
		names = append(names, owner.Name)
	}
	return names, nil
}
