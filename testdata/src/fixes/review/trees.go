package main

import (
	"context"

	"github.com/jmoiron/sqlx"

	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/fixes/review/store"
)

var _ = add(harness.Case{Name: "a tree, level by level", Counts: [2]int{3, 3}, Batches: 4}, func(ctx context.Context, s *store.Store, _ []Dog) (*node, error) {
	root := &node{ID: 2}
	return root, fill(ctx, s.DB, root)
})

// A node is a toy whose price names its parent, if that has a lower ID.
type node struct {
	ID       int64
	Children []*node `db:"-"`
}

func fill(ctx context.Context, db *sqlx.DB, n *node) error {
	var children []*node
	if err := db.SelectContext(ctx, &children, db.Rebind("SELECT id FROM toys WHERE price = ? AND id > price AND id < 40 ORDER BY id"), n.ID); err != nil {
		return err
	}
	n.Children = children
	for _, child := range children {
		if err := fill(ctx, db, child); err != nil {
			return err
		}
	}
	return nil
}
