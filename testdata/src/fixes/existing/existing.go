// Package existing has functions for many keys beside those for one. The title of each fix shows whether it uses them.
package existing

import (
	"database/sql"
	"fmt"

	"github.com/jmoiron/sqlx"
)

type Owner struct {
	ID   int
	Name string
}

const (
	one  = "SELECT id, name FROM owners WHERE id = ?"
	many = "SELECT id, name FROM owners WHERE id IN (?)"
)

var ErrNotFound = sql.ErrNoRows

type base struct{ db *sqlx.DB }

func (s base) selectIn(query string, ids []int) (owners []Owner, err error) {
	query, args, err := sqlx.In(query, ids)
	if err != nil {
		return nil, err
	}
	err = s.db.Select(&owners, query, args...)
	return owners, err
}

func (s base) one(id int) (o Owner, err error) {
	if err := s.db.Get(&o, one, id); err != nil {
		return Owner{}, err
	}
	return o, nil
}

type alike struct{ base }

func (s alike) Find(id int) (Owner, error)          { return s.one(id) }
func (s alike) FindMany(ids []int) ([]Owner, error) { return s.selectIn(many, ids) }

func fits(s alike, ids []int) {
	for _, id := range ids {
		fmt.Println(s.Find(id)) // assumes: FindMany gives each key what Find does
	}
}

type capped struct{ base }

func (s capped) Find(id int) (Owner, error)          { return s.one(id) }
func (s capped) FindMany(ids []int) ([]Owner, error) { return s.selectIn(many+" LIMIT 100", ids) }

func hasLimit(s capped, ids []int) {
	for _, id := range ids {
		fmt.Println(s.Find(id)) // assumes: Load with FindByIDs
	}
}

type filtered struct{ base }

func (s filtered) Find(id int) (Owner, error)          { return s.one(id) }
func (s filtered) FindMany(ids []int) ([]Owner, error) { return s.selectIn(many+" AND active", ids) }

func hasOtherFilter(s filtered, ids []int) {
	for _, id := range ids {
		fmt.Println(s.Find(id)) // assumes: Load with FindByIDs
	}
}

type writing struct{ base }

func (s writing) Find(id int) (Owner, error) { return s.one(id) }

func (s writing) FindMany(ids []int) ([]Owner, error) {
	s.db.MustExec("DELETE FROM visits")
	return s.selectIn(many, ids)
}

func writes(s writing, ids []int) {
	for _, id := range ids {
		fmt.Println(s.Find(id)) // assumes: Load with FindByIDs
	}
}

type looping struct{ base }

func (s looping) Find(id int) (Owner, error) { return s.one(id) }

func (s looping) FindMany(ids []int) (owners []Owner, _ error) {
	for _, id := range ids {
		o, err := s.one(id)
		if err != nil {
			return nil, err
		}
		owners = append(owners, o)
	}
	return owners, nil
}

func hasLoopOfItsOwn(s looping, ids []int) {
	for _, id := range ids {
		fmt.Println(s.Find(id)) // assumes: Load with FindByIDs
	}
}

type checking struct{ base }

func (s checking) Find(id int) (Owner, error) {
	if id == 1 {
		return Owner{}, fmt.Errorf("owner %d is hidden", id)
	}
	return s.one(id)
}

func (s checking) FindMany(ids []int) ([]Owner, error) { return s.selectIn(many, ids) }

func wouldSkipCheck(s checking, ids []int) {
	for _, id := range ids {
		fmt.Println(s.Find(id)) // assumes: Load with FindByIDs
	}
}

type inventing struct{ base }

func (s inventing) Find(id int) (Owner, error) { return s.one(id) }

func (s inventing) FindMany(ids []int) (map[int]Owner, error) {
	owners, err := s.selectIn(many, ids)
	byID := map[int]Owner{}
	for _, id := range ids {
		byID[id] = Owner{Name: "deleted"}
	}
	for _, o := range owners {
		byID[o.ID] = o
	}
	return byID, err
}

func makesUpRows(s inventing, ids []int) {
	for _, id := range ids {
		fmt.Println(s.Find(id)) // assumes: Load with FindByIDs
	}
}

func namedThoughTheErrorIsOnlyTested(db *sqlx.DB, ids []int) {
	for _, id := range ids {
		var name string
		if err := db.QueryRow("SELECT name FROM dogs WHERE owner_id = ?", id).Scan(&name); err != nil { // assumes: Load with loadDogNamesByOwnerIDs
			continue
		}
		fmt.Println(name)
	}
}
