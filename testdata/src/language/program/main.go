package main

import (
	"database/sql"
	"os"
)

const remove = "DELETE FROM dogs WHERE name = ?"

var db *sql.DB

var _ = func() bool {
	for _, name := range os.Args {
		db.Exec(remove, name) // want `loopwrite:`
	}
	return true
}()

func init() {
	for _, name := range os.Args {
		db.Exec(remove, name) // want `loopwrite:`
	}
}

func init() {
	for _, name := range os.Environ() {
		db.Exec(remove, name) // want `loopwrite:`
	}
}

func _(names []string) {
	for _, name := range names {
		db.Exec(remove, name) // want `loopwrite:`
	}
}

func _() {}

type kennel struct{}

func (kennel) _(names []string) {
	for _, name := range names {
		db.Exec(remove, name) // want `loopwrite:`
	}
}

func (kennel) init(name string) { db.Exec(remove, name) }

func main() {
	for _, name := range os.Args[1:] {
		kennel{}.init(name) // want `loopwrite:`
	}
}
