package shapes

import (
	"database/sql"
	"fmt"
	"strings"
)

type link struct {
	id   int
	next *link
}

func linkedList(db *sql.DB, head *link) {
	for l := head; l != nil; l = l.next {
		db.QueryRow(byID, l.id) // want `loopquery`
	}
}

func runningTotal(db *sql.DB, ids []int) {
	sum := 0
	for _, id := range ids {
		if sum += id; sum > 100 {
			db.QueryRow(byID, id) // want `loopquery`
		}
	}
}

func builtText(db *sql.DB, ids []int) {
	for _, id := range ids {
		var text strings.Builder
		fmt.Fprintf(&text, "SELECT name FROM owners WHERE id = %d", id)
		db.QueryRow(text.String()) // want `loopquery`
	}
}

func flagsInNestedLoops(db *sql.DB, packs []struct{ ids []int }) {
	inAll := false
	for _, pack := range packs {
		inPack := false
		for _, id := range pack.ids {
			if !inAll {
				db.QueryRow(byID, id)
				inAll = true
			}
			if !inPack {
				db.QueryRow(byID, id) // want `loopquery: .* each of packs`
				inPack = true
			}
		}
	}
}
