package main

import (
	"context"

	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/fixes/review/store"
)

var _ = add(harness.Case{Name: "delete over a call", Counts: [2]int{9, 3}, Batches: 1, Writes: true}, deleteOverCall)

func dogIDs(s *store.Store) (ids []int64) {
	if err := s.DB.Select(&ids, "SELECT id FROM dogs"); err != nil {
		panic(err)
	}
	return ids
}

func deleteOverCall(_ context.Context, s *store.Store, _ []Dog) (bool, error) {
	for _, id := range dogIDs(s) {
		if _, err := s.DB.Exec(s.DB.Rebind("DELETE FROM toys WHERE dog_id = ?"), id); err != nil { // assumes: no foreign key or trigger depends on their order
			return false, err
		}
	}
	return true, nil
}
