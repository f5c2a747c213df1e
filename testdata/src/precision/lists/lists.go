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

func page(db *sql.DB, number, pageSize int) (names []string) {
	rows, _ := db.Query("SELECT name FROM kinds LIMIT ? OFFSET ?", pageSize, number*pageSize)
	for name := ""; rows.Next() && rows.Scan(&name) == nil; {
		names = append(names, name)
	}
	return names
}

func pages(db *sql.DB, number int) {
	for _, name := range page(db, number, 1) {
		db.QueryRow(byName, name)
	}
	for _, name := range page(db, 1, 20) {
		db.QueryRow(byName, name) // want `loopquery`
	}
}

func chosenElement(db *sql.DB, settings []struct{ Key, Value string }, user string) {
	for _, setting := range settings {
		if setting.Key == "email" {
			db.QueryRow(byName, user)
			db.QueryRow(byName, setting.Value) // want `loopquery`
		}
	}
}

type Named interface{ Name() string }

type host struct{ plugins, events []Named }

func (h *host) add(plugin, event Named) {
	h.plugins, h.events = append(h.plugins, plugin), append(h.events, event)
}

func (h *host) run(db *sql.DB) {
	for _, plugin := range h.plugins {
		db.QueryRow(byName, plugin.Name())
	}
	for _, event := range h.events {
		db.QueryRow(byName, event.Name()) // want `loopquery`
	}
}
