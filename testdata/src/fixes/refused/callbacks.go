package refused

import (
	"database/sql"
	"slices"
)

func numberedName(tx *sql.Tx, id int64) (name string, err error) {
	err = tx.QueryRow(numbered, id).Scan(&name)
	return name, err
}

func callbackReturnsOnError(tx *sql.Tx, dogs []*Dog) []*Dog {
	return slices.DeleteFunc(dogs, func(d *Dog) bool {
		name, err := numberedName(tx, d.OwnerID) // refused: callback-returns-on-error
		if err != nil {
			return false
		}
		return name == ""
	})
}

func callbackRecovers(tx *sql.Tx, dogs []*Dog) []*Dog {
	return slices.DeleteFunc(dogs, func(d *Dog) bool {
		defer func() { _ = recover() }()
		name, err := numberedName(tx, d.OwnerID) // refused: deferred-call-softens-failure
		if err != nil {
			panic(err)
		}
		return name == ""
	})
}

func callbackSearches(tx *sql.Tx, dogs []*Dog) int {
	return slices.IndexFunc(dogs, func(d *Dog) bool {
		name, err := numberedName(tx, d.OwnerID) // refused: callback-stops-early
		if err != nil {
			panic(err)
		}
		return name == ""
	})
}

func callbackMayNotRun(db *sql.DB, dogs []*Dog) bool {
	return db != nil && slices.ContainsFunc(dogs, func(d *Dog) bool {
		var name string
		return db.QueryRow(byID, d.OwnerID).Scan(&name) == nil // refused: loop-not-understood
	})
}

func adoptAll(dogs []*Dog) bool {
	dogs[0].OwnerID++
	return true
}

func callbackAfterChange(db *sql.DB, dogs []*Dog) (bool, bool) {
	return adoptAll(dogs), slices.ContainsFunc(dogs, func(d *Dog) bool {
		var name string
		return db.QueryRow(byID, d.OwnerID).Scan(&name) == nil // refused: loop-not-understood
	})
}

func eachAdopted(dogs []*Dog, visit func(*Dog)) {
	for _, d := range dogs {
		d.OwnerID++
		visit(d)
	}
}

func walkerChangesElements(db *sql.DB, dogs []*Dog) {
	eachAdopted(dogs, func(d *Dog) {
		var name string
		_ = db.QueryRow(byID, d.OwnerID).Scan(&name) // refused: loop-not-understood
	})
}

func eachIf[T any](enabled bool, list []T, visit func(T)) {
	if !enabled {
		return
	}
	for _, element := range list {
		visit(element)
	}
}

func walkerMayDoNothing(db *sql.DB, dogs []*Dog) {
	eachIf(db != nil, dogs, func(d *Dog) {
		var name string
		_ = db.QueryRow(byID, d.OwnerID).Scan(&name) // refused: loop-not-understood
	})
}

func callbackIsInvariant(db *sql.DB, dogs []*Dog) []*Dog {
	return slices.DeleteFunc(dogs, func(*Dog) bool {
		var name string
		return db.QueryRow(byID, 1).Scan(&name) == nil // refused: once-in-callback
	})
}
