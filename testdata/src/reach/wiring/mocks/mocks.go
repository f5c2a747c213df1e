// Package mocks holds a test double that happens to query.
package mocks

import "database/sql"

type Doubled struct{ DB *sql.DB }

func (d Doubled) Pretend(id int) { d.DB.QueryRow("SELECT 1 FROM dogs WHERE id = ?", id) }
