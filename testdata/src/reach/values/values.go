// Package values calls queries through function values.
package values

import (
	"database/sql"
	"slices"
)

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
		v.load(id) // want `loopquery: v.load via store.owner → sql.DB.QueryRow`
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

type namer interface{ name(id int) string }

type namerFunc func(int) string

func (f namerFunc) name(id int) string { return f(id) }

func adapted(s *store, ids []int) {
	var n namer = namerFunc(s.owner)
	for _, id := range ids {
		n.name(id) // want `loopquery`
	}
}

type loader interface{ load() }

type record struct {
	s  *store
	id int
}

func (r record) load() { r.s.owner(r.id) }

func recordsBehindAnInterface(records []loader) {
	for _, r := range records {
		r.load() // want linked `loopquery`
	}
}

func times(n int, f func()) {
	for range n {
		f()
	}
}

func counted(s *store, n int) {
	times(3, func() { s.owner(1) })
	times(n, func() { s.owner(1) }) // want `invariant`
}

func pickedByAssertion(backends []any) {
	slices.ContainsFunc(backends, func(backend any) bool {
		l, ok := backend.(loader)
		if ok {
			l.load()
		}
		return ok
	})
}
