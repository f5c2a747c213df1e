// Package state holds queries behind singletons and caches.
package state

import (
	"database/sql"
	"sync"
)

const byID = "SELECT name FROM owners WHERE id = ?"

type Cache interface {
	Get(id int) (string, bool)
	Set(id int, name string)
}

type service struct {
	db       *sql.DB
	settings *sql.Row
	once     sync.Once
	names    map[int]string
	shared   sync.Map
	remote   Cache
}

func (s *service) loadSettings() *sql.Row {
	if s.settings == nil {
		s.settings = s.db.QueryRow("SELECT * FROM settings")
	}
	return s.settings
}

func (s *service) loadOnce() { s.once.Do(func() { s.db.QueryRow("SELECT * FROM settings") }) }

var global *sql.Row

func loadGlobal(db *sql.DB) *sql.Row {
	if global != nil {
		return global
	}
	global = db.QueryRow("SELECT * FROM settings")
	return global
}

func (s *service) fromMap(id int) (name string) {
	if name, ok := s.names[id]; ok {
		return name
	}
	s.db.QueryRow(byID, id).Scan(&name)
	s.names[id] = name
	return name
}

func (s *service) fromSyncMap(id int) {
	if _, ok := s.shared.Load(id); !ok {
		s.shared.Store(id, s.db.QueryRow(byID, id))
	}
}

func (s *service) through(id int, load func() string) string {
	name, ok := s.remote.Get(id)
	if !ok {
		name = load()
		s.remote.Set(id, name)
	}
	return name
}

// record only writes to its map, which therefore saves no query.
func (s *service) record(id int) {
	var name string
	s.db.QueryRow(byID, id).Scan(&name)
	s.names[id] = name
}

func (s *service) run(ids []int) {
	for _, id := range ids {
		s.loadSettings()
		s.loadOnce()
		loadGlobal(s.db)
		s.fromMap(id)
		s.fromSyncMap(id)
		s.through(id, func() (name string) {
			s.db.QueryRow(byID, id).Scan(&name)
			return name
		})
		s.record(id) // want `loopquery`
	}
}

func (s *service) unlessRefreshed(id int, refresh bool) (name string) {
	if !refresh {
		if name, ok := s.remote.Get(id); ok {
			return name
		}
	}
	s.db.QueryRow(byID, id).Scan(&name)
	s.remote.Set(id, name)
	return name
}

func (s *service) optionalProbe(ids []int) {
	for _, id := range ids {
		s.unlessRefreshed(id, false)
	}
}

// A miss still pays for the whole loop.
func (s *service) loopsOnAMiss(key int, ids []int) {
	if _, ok := s.remote.Get(key); ok {
		return
	}
	for _, id := range ids {
		s.db.QueryRow(byID, id) // want `loopquery`
	}
	s.remote.Set(key, "done")
}

func (s *service) loopsWhileUnset(ids []int) {
	if s.settings == nil {
		for _, id := range ids {
			s.settings = s.db.QueryRow(byID, id) // want `loopquery`
		}
	}
}

type recent[K comparable, V any] struct {
	values map[K]V
	load   func(K) V
}

func (r *recent[K, V]) fetch(key K) (V, bool) {
	value, ok := r.values[key]
	return value, ok
}

func (r *recent[K, V]) get(key K) V {
	value, ok := r.fetch(key)
	if !ok {
		value = r.load(key)
		r.values[key] = value
	}
	return value
}

func probedByAHelper(db *sql.DB, ids []int) {
	owners := &recent[int, *sql.Row]{load: func(id int) *sql.Row { return db.QueryRow(byID, id) }}
	for _, id := range ids {
		owners.get(id)
	}
}

func (s *service) warmed(id int) bool {
	_, ok := s.shared.Load(id)
	return ok
}

func (s *service) warm(id int) { s.shared.Store(id, s.db.QueryRow(byID, id)) }

func (s *service) filledByACallee(ids []int) {
	for _, id := range ids {
		if !s.warmed(id) {
			s.warm(id)
		}
	}
}

func fallbacks(db *sql.DB, ids []int, loaded map[int]string, skipped map[int]bool) (names []string) {
	for _, id := range ids {
		name, ok := loaded[id]
		if !ok {
			db.QueryRow(byID, id).Scan(&name)
			db.Exec("INSERT INTO misses VALUES (?)", id) // want `loopwrite`
		}
		if !skipped[id] {
			db.QueryRow(byID, id) // want `loopquery`
		}
		names = append(names, name)
	}
	return names
}

func repeatsRemoved(db *sql.DB, ids []int) (rows []*sql.Row) {
	seen := map[int]*sql.Row{}
	for _, id := range ids {
		row, ok := seen[id]
		if !ok {
			row = db.QueryRow(byID, id) // want `loopquery`
			seen[id] = row
		}
		rows = append(rows, row)
	}
	return rows
}

func (s *service) execute(tx *sql.Tx, script string) error {
	_, err := tx.Exec(script)
	return err
}

func (s *service) scriptsThroughAHelper(scripts []string) {
	tx, _ := s.db.Begin()
	for _, script := range scripts {
		s.execute(tx, script)
	}
}

func nameWith(db *sql.DB, id int, names map[int]string) string {
	name := names[id]
	if names == nil {
		db.QueryRow(byID, id).Scan(&name)
	}
	return name
}

func nameAlone(db *sql.DB, id int) string { return nameWith(db, id, nil) }

func givesRowsOrNone(db *sql.DB, ids []int, preload func([]int) map[int]string) {
	names := preload(ids)
	for _, id := range ids {
		nameWith(db, id, names)
		nameAlone(db, id) // want `loopquery`
	}
}

func handsRowsOn(db *sql.DB, ids []int, names map[int]string) {
	for _, id := range ids {
		nameWith(db, id, names)
	}
}
