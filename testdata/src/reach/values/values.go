// Package values calls queries through function values.
package values

import "database/sql"

type store struct{ db *sql.DB }

func (s *store) owner(id int) string {
	s.db.QueryRow("SELECT name FROM owners WHERE id = ?", id)
	return ""
}

func inMemory(int) string { return "" }

type view struct {
	load, format func(int) string
	never        func(int) string
}

func newView(load, format func(int) string) *view { return &view{load: load, format: format} }

var hook func(int) string

func wire(s *store) *view {
	hook = s.owner
	return newView(s.owner, inMemory)
}

func (v *view) render(ids []int) {
	for _, id := range ids {
		v.load(id) // want `loopquery: v.load .*store.owner → sql.DB.QueryRow`
		v.format(id)
		v.never(id)
		hook(id) // want `loopquery`
	}
}

func logged(next func(int) string) func(int) string {
	return func(id int) string { return next(id) }
}

func locals(s *store, ids []int, kinds map[int]string) {
	method, expression, library := s.owner, (*store).owner, s.db.Exec
	fromDB, fromMemory := logged(s.owner), logged(inMemory)
	byKind := map[string]func(int) string{"owner": s.owner}
	for _, id := range ids {
		method(id)                                   // want `loopquery`
		expression(s, id)                            // want `loopquery`
		library("DELETE FROM dogs WHERE id = ?", id) // want `loopwrite`
		fromDB(id)                                   // want `loopquery`
		fromMemory(id)
		byKind[kinds[id]](id) // want `loopquery`
	}
}

type option func(*store)

func warm(s *store) { s.owner(1) }

func configure(s *store, options []option) {
	for _, apply := range options {
		apply(s)
	}
}

func configured(s *store, more []option) { configure(s, append(more, warm)) }
