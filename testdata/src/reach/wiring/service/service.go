// Package service knows only interfaces.
package service

import (
	"io"

	"example.com/fixtures/reach/wiring/domain"
)

type namer interface{ Owner(id int) (string, error) }

type Service struct {
	Owners   domain.Owners
	Namer    namer
	Finder   domain.Finder[string]
	Injected domain.Injected
	Prices   domain.Prices
	Doubled  domain.Doubled
	Cards    domain.Cards
	Plugins  []domain.Plugin

	stored, painted domain.Colours
}

func New(stored, painted domain.Colours) *Service { return &Service{stored: stored, painted: painted} }

func (s *Service) Run(ids []int, kinds []string) {
	for _, id := range ids {
		s.Owners.Owner(id)       // want linked `loopquery via Counting.Owner → Store.Owner → sql.DB.QueryRow`
		s.Owners.Rename(id, "x") // want linked `loopwrite via Store.Rename`
		s.Namer.Owner(id)        // want linked `loopquery`
		s.Finder.Find(id)        // want linked `loopquery via Table.Find`
		s.Injected.Breed(id)     // want linked `loopquery via Breeds.Breed`
		s.Cards.Card(id)         // want linked `loopquery via Cards.Card → .*Store.Owner`
		s.stored.Colour(id)      // want linked `loopquery`
		s.painted.Colour(id)
		s.Doubled.Pretend(id)
	}
	for _, kind := range kinds {
		s.Prices.Price(kind)
	}
	for _, plugin := range s.Plugins {
		plugin.Start()
	}
}

func FindAll[T any](finder domain.Finder[T], ids []int) {
	for _, id := range ids {
		finder.Find(id) // want linked `loopquery`
	}
}

func Print(w io.Writer, errs []error) {
	for _, err := range errs {
		w.Write([]byte(err.Error()))
	}
}

func Audit(w io.Writer, lines []string) {
	for _, line := range lines {
		w.Write([]byte(line)) // want linked `loopwrite via Log.Write`
	}
}
