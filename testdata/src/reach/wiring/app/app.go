// Package app wires the others together.
package app

import (
	"database/sql"
	"os"

	"example.com/fixtures/reach/wiring/domain"
	"example.com/fixtures/reach/wiring/memory"
	"example.com/fixtures/reach/wiring/service"
	"example.com/fixtures/reach/wiring/sqlstore"
)

func Wire(db *sql.DB, provide func(constructor any), lines []string) *service.Service {
	store := &sqlstore.Store{DB: db}
	s := service.New(store, memory.Palette{"red"})
	s.Owners = &memory.Counting{Owners: store}
	s.Namer, s.Prices = store, memory.Prices{}
	s.Finder = sqlstore.Table[string]{DB: db}
	s.Cards = memory.Cards{Reader: store}
	provide(sqlstore.NewBreeds)
	service.Print(os.Stdout, []error{sqlstore.Log{DB: db}})
	service.Audit(sqlstore.Log{DB: db}, lines)
	return s
}

func visibleImplementation(reader domain.Reader, ids []int) {
	for _, id := range ids {
		reader.Owner(id) // want `loopquery`
	}
}
