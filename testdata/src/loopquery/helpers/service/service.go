// Package service reaches queries only through another package.
package service

import "example.com/fixtures/loopquery/helpers/store"

func names(s *store.Store) {
	for _, id := range s.IDs() {
		s.Owner(id)     // want `^loopquery: s.Owner runs one query for each row of s.IDs\(\) \(line 7\), in Store.row; via Store.Owner → Store.row → sql.DB.QueryRow`
		describe(s, id) // want `loopquery via describe → Store.Owner → `
		s.Add("x")      // want `loopwrite`
		s.Fee()         // want `invariant`
	}
}

func describe(s *store.Store, id int) { s.Owner(id) }

func reportedInTheHelper(s *store.Store, packs []struct{ ids []int }) {
	for _, pack := range packs {
		s.Owners(pack.ids)
	}
}

func switches(s *store.Store, ids []int, wanted bool) {
	for _, id := range ids {
		s.Card(id, false)
		s.Card(id, true)   // want `loopquery`
		s.Card(id, wanted) // want `loopquery`
		s.Plain(id, true)
		s.Plain(id, false) // want `loopquery`
		s.Passing(id, false)
		s.Find(id, store.Options{Limit: 1})
		s.Find(id, store.Options{})
		s.Find(id, store.Options{WithOwner: true}) // want `loopquery`
		s.Maybe(id, nil)
		s.Maybe(id, &store.Options{}) // want `loopquery`
	}
}
