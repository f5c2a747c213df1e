// Package loopwrite holds writes for each element.
package loopwrite

import (
	"database/sql"
	"fmt"
)

type store struct {
	db     *sql.DB
	insert *sql.Stmt
}

func open(db *sql.DB) *store {
	s := &store{db: db}
	s.insert, _ = db.Prepare("INSERT INTO dogs (name) VALUES (?) RETURNING id")
	return s
}

var remove = "DELETE FROM dogs WHERE name = ? RETURNING id"

func (s *store) verbs(names []string, unknown string) {
	for _, name := range names {
		s.db.Exec("UPDATE dogs SET fed = 1 WHERE name = ?", name)                        // want `^loopwrite: s.db.Exec runs one write for each of names \(line 23\); send them together via sql.DB.Exec`
		s.db.QueryRow("/* add */ INSERT INTO dogs (name) VALUES (?) RETURNING id", name) // want `loopwrite`
		s.db.Query("WITH gone AS (DELETE FROM dogs WHERE name = ?) SELECT 1", name)      // want `loopwrite`
		s.db.Exec(fmt.Sprintf("DELETE FROM dogs WHERE name = '%s'", name))               // want `loopwrite`
		s.db.QueryRow(remove, name)                                                      // want `loopwrite`
		s.insert.QueryRow(name)                                                          // want `loopwrite`
		s.db.Exec(unknown, name)                                                         // want `loopwrite`
		s.db.Exec("SELECT 1 FROM dogs WHERE name = ?", name)                             // want `loopquery`
		s.ensure(name)                                                                   // want `loopwrite`
		s.db.Exec("SAVEPOINT one")
	}
}

func (s *store) ensure(name string) {
	if s.db.QueryRow("SELECT 1 FROM dogs WHERE name = ?", name).Scan(new(int)) != nil {
		s.insert.QueryRow(name)
	}
}
