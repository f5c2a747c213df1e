package reviewrefused

import "github.com/jmoiron/sqlx"

type node struct {
	ID       int64
	Children []*node `db:"-"`
}

const childrenOf = "SELECT id FROM nodes WHERE parent_id = ?"

func walkTo(db *sqlx.DB, n *node, depth int) error {
	var children []*node
	if err := db.Select(&children, childrenOf, n.ID); err != nil {
		return err
	}
	n.Children = children
	for _, child := range children {
		if err := walkTo(db, child, depth-1); err != nil { // refused: tree-argument-changes
			return err
		}
	}
	return nil
}

func walkEven(db *sqlx.DB, n *node) error {
	var children []*node
	if err := db.Select(&children, childrenOf, n.ID); err != nil {
		return err
	}
	n.Children = children
	for _, child := range children {
		if child.ID%2 == 1 {
			continue
		}
		if err := walkEven(db, child); err != nil { // refused: tree-call-not-for-each-row
			return err
		}
	}
	return nil
}

func walkNamed(db *sqlx.DB, n *node) error {
	var name string
	if err := db.Get(&name, "SELECT name FROM nodes WHERE id = ?", n.ID); err != nil {
		return err
	}
	var children []*node
	if err := db.Select(&children, childrenOf, n.ID); err != nil {
		return err
	}
	n.Children = children
	for _, child := range children {
		if err := walkNamed(db, child); err != nil { // refused: tree-reads-more
			return err
		}
	}
	return nil
}
