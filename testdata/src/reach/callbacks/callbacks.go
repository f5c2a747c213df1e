// Package callbacks runs queries in functions that others call.
package callbacks

import (
	"database/sql"
	"iter"
	"slices"
	"sort"

	"github.com/samber/lo"
)

type store struct{ db *sql.DB }

func (s *store) rank(id int) (rank int) {
	s.db.QueryRow("SELECT rank FROM owners WHERE id = ?", id).Scan(&rank)
	return rank
}

func (s *store) ranks(ids []int) { s.db.Query("SELECT rank FROM owners WHERE id = ANY($1)", ids) }

func libraries(s *store, ids []int) {
	slices.ContainsFunc(ids, func(id int) bool {
		return s.rank(id) > 0 // want `loopquery: s.rank runs one query for each of ids \(line 23\); .* keyed on id via store.rank → sql.DB.QueryRow`
	})
	sort.Slice(ids, func(i, _ int) bool {
		return s.rank(ids[i]) > 0 // want `loopquery`
	})
	lo.Map(ids, func(id, _ int) int {
		return s.rank(id) // want `loopquery`
	})
	lo.ForEach(ids, func(int, int) {
		s.rank(1) // want `invariant`
	})
	lo.SumBy(ids, s.rank) // want `loopquery: s.rank runs`
	lo.SumBy([]int{1, 2}, s.rank)
	lo.ForEach(lo.Chunk(ids, 100), func(part []int, _ int) { s.ranks(part) })
}

func mapEach[S ~[]E, E, R any](list S, f func(E) R) (out []R) {
	for _, e := range list {
		out = append(out, f(e))
	}
	return out
}

func forEach(list []int, f func(int)) {
	mapEach(list, func(id int) bool {
		f(id)
		return true
	})
}

func inBatches(list []int, f func([]int)) {
	for i := 0; i < len(list); i += 100 {
		f(list[i:min(i+100, len(list))])
	}
}

func (s *store) eachOwner(f func(int)) {
	rows, _ := s.db.Query("SELECT id FROM owners")
	for rows.Next() {
		var id int
		rows.Scan(&id)
		f(id)
	}
}

type node struct {
	id       int
	children []*node
}

func (n *node) walk(visit func(*node)) {
	visit(n)
	for _, child := range n.children {
		child.walk(visit)
	}
}

func helpers(s *store, ids []int, root *node) {
	mapEach(ids, s.rank) // want `loopquery`
	mapEach([]int{1, 2}, s.rank)
	forEach(ids, func(id int) {
		s.rank(id) // want `loopquery: .* each of ids`
	})
	s.eachOwner(func(id int) {
		s.rank(id) // want `loopquery: .* each row`
	})
	root.walk(func(n *node) {
		s.rank(n.id) // want `loopquery`
	})
	inBatches(ids, s.ranks)
	inBatches(ids, func(part []int) {
		for _, id := range part {
			s.rank(id) // want `loopquery: .* each of part`
		}
	})
}

func (s *store) inTx(f func(*sql.Tx) error) error {
	tx, _ := s.db.Begin()
	return f(tx)
}

func retry(f func() error) (err error) {
	for attempt := 0; attempt < 3; attempt++ {
		if err = f(); err == nil {
			break
		}
	}
	return err
}

func (s *store) remove(id int) error {
	return retry(func() error {
		return s.inTx(func(tx *sql.Tx) error {
			_, err := tx.Exec("DELETE FROM owners WHERE id = ?", id)
			return err
		})
	})
}

func once(s *store, ids []int) {
	s.remove(1)
	for _, id := range ids {
		s.remove(id) // want `loopwrite: s.remove via store.remove → sql.Tx.Exec`
		retry(func() error {
			s.rank(id) // want `loopquery: s.rank`
			return nil
		})
	}
}

func (s *store) owners() iter.Seq[int] {
	return func(yield func(int) bool) {
		rows, _ := s.db.Query("SELECT id FROM owners")
		for id := 0; rows.Next(); {
			if rows.Scan(&id); !yield(id) {
				return
			}
		}
	}
}

func groups(list []int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for i := 0; i < len(list) && yield(list[i:min(i+100, len(list))]); i += 100 {
		}
	}
}

func iterators(s *store, ids []int) {
	for id := range s.owners() {
		s.rank(id) // want `loopquery: .* each row of s.owners\(\)`
	}
	for group := range groups(ids) {
		s.ranks(group)
	}
}
