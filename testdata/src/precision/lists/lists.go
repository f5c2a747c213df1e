// Package lists holds lists that are fixed one step away, beside their twins that are not.
package lists

import (
	"database/sql"

	"example.com/fixtures/precision/lists/presets"
)

const byName = "SELECT 1 FROM kinds WHERE name = ?"

func elsewhere(db *sql.DB, names []string) {
	for _, name := range presets.Kinds {
		db.QueryRow(byName, name)
	}
	for _, name := range presets.Unique(presets.Colours()) {
		db.QueryRow(byName, name)
	}
	for _, name := range presets.Loaded {
		db.QueryRow(byName, name) // want `loopquery`
	}
	for _, name := range presets.Unique(names) {
		db.QueryRow(byName, name) // want `loopquery`
	}
}

func alwaysLiteral(db *sql.DB, names ...string) {
	for _, name := range names {
		db.QueryRow(byName, name)
	}
}

func sometimesLiteral(db *sql.DB, names ...string) {
	for _, name := range names {
		db.QueryRow(byName, name) // want `loopquery`
	}
}

func callers(db *sql.DB, names []string) {
	alwaysLiteral(db, "a", "b")
	alwaysLiteral(db)
	sometimesLiteral(db, "a")
	sometimesLiteral(db, names...)
	for _, name := range names {
		alwaysLiteral(db, name) // want `loopquery`
	}
}

type plan struct{ steps, visitors []string }

type request struct {
	Names []string `json:"names"`
}

func newPlan() *plan { return &plan{steps: []string{"a", "b"}, visitors: []string{"admin"}} }

func (p *plan) visit(name string) { p.visitors = append(p.visitors, name) }

func defaults() request { return request{Names: []string{"a"}} }

func fields(db *sql.DB, p *plan, r request) {
	for _, name := range p.steps {
		db.QueryRow(byName, name)
	}
	for _, name := range p.visitors {
		db.QueryRow(byName, name) // want `loopquery`
	}
	for _, name := range r.Names {
		db.QueryRow(byName, name) // want `loopquery`
	}
}

var plugins = map[string]bool{}

func Register(name string) { plugins[name] = true }

func registry(db *sql.DB) {
	for name := range plugins {
		db.QueryRow(byName, name)
	}
}
