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
