// Package store holds helpers that another package calls in loops.
package store

import "database/sql"

type Store struct{ DB *sql.DB }

type Options struct {
	Limit     int
	WithOwner bool
}

func (s *Store) Owner(id int) (name string, err error) {
	err = s.row("SELECT name FROM owners WHERE id = ?", id).Scan(&name)
	return name, err
}

func (s *Store) Add(name string) (id int, err error) {
	err = s.row("INSERT INTO owners (name) VALUES (?) RETURNING id", name).Scan(&id)
	return id, err
}

func (s *Store) row(query string, args ...any) *sql.Row { return s.DB.QueryRow(query, args...) }

func (s *Store) Fee() *sql.Row { return s.DB.QueryRow("SELECT fee FROM prices") }

func (s *Store) IDs() (ids []int) {
	rows, _ := s.DB.Query("SELECT id FROM owners")
	for rows.Next() {
		var id int
		rows.Scan(&id)
		ids = append(ids, id)
	}
	return ids
}

func (s *Store) Owners(ids []int) {
	for _, id := range ids {
		s.Owner(id) // want `loopquery: s.Owner runs`
	}
}

func (s *Store) Card(id int, withOwner bool) {
	if withOwner {
		s.Owner(id)
	}
}

func (s *Store) Plain(id int, skip bool) {
	if skip {
		return
	}
	s.Card(id, true)
}

func (s *Store) Passing(id int, withOwner bool) { s.Card(id, withOwner) }

func (s *Store) Find(id int, opts Options) {
	if opts.WithOwner {
		s.Owner(id)
	}
}

func (s *Store) Maybe(id int, extra *Options) {
	if extra != nil {
		s.Owner(id)
	}
}
