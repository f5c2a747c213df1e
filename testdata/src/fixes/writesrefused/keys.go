package writesrefused

import (
	"fmt"

	"gorm.io/gorm"
)

type Node struct{ ID, ParentID int64 }

func (n *Node) Key() int64 { return n.ID }

func keyOf(n *Node) int64 { return n.ID }

type Leaf struct {
	ID, NodeID int64
	Node       *Node
}

type Tree struct{ Root Node }

func plant(db *gorm.DB, t *Tree) error { return db.Create(&t.Root).Error }

func keyByIndex(db *gorm.DB, nodes []*Node) error {
	for i, n := range nodes {
		if err := db.Create(n).Error; err != nil { // refused: write-reads-earlier-key
			return err
		}
		fmt.Println(nodes[i].ID)
	}
	return nil
}

func keyByFunction(db *gorm.DB, nodes []*Node) error {
	for i, n := range nodes {
		if err := db.Create(nodes[i]).Error; err != nil { // refused: write-reads-earlier-key
			return err
		}
		fmt.Println(keyOf(n))
	}
	return nil
}

func keyOfFirst(db *gorm.DB, nodes []*Node) error {
	root := nodes[0]
	for _, n := range nodes {
		n.ParentID = root.ID
		if err := db.Create(n).Error; err != nil { // refused: write-reads-earlier-key
			return err
		}
	}
	return nil
}

func keyOfPrevious(db *gorm.DB, nodes []*Node) error {
	previous := &Node{}
	for _, n := range nodes {
		n.ParentID, previous = previous.Key(), n
		if err := db.Create(n).Error; err != nil { // refused: write-reads-earlier-key
			return err
		}
	}
	return nil
}

func keyBeforeWrite(db *gorm.DB, nodes []*Node) error {
	for _, n := range nodes {
		fmt.Println(keyOf(n))
		if err := db.Create(n).Error; err != nil { // refused: none
			return err
		}
	}
	return nil
}

func keyOfAssociation(db *gorm.DB, nodes []*Node) error {
	for _, n := range nodes {
		if err := db.Create(&Leaf{Node: n}).Error; err != nil { // refused: write-association-used-again
			return err
		}
		fmt.Println(n.ID)
	}
	return nil
}

func keyOfPart(db *gorm.DB, trees []*Tree) error {
	for _, t := range trees {
		if err := plant(db, t); err != nil { // refused: write-row-used-again
			return err
		}
		fmt.Println(t.Root.ID)
	}
	return nil
}
