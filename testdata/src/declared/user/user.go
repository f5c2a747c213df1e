// Package user calls functions that directives and -queries describe.
package user

import (
	"database/sql"

	"example.com/fixtures/declared/client"
)

func directives(c client.Client, remote client.Remote, db *sql.DB) {
	for _, id := range c.Fetch(0) {
		c.Fetch(id)    // want `loopquery: c.Fetch runs one query for each row of.*; load them in one query keyed on id(; a fix needs.*)?$ via Client.Fetch`
		client.Put(id) // want `loopwrite`
		client.Local(db, id)
		remote.Get(id)  // want `loopquery`
		remote.Drop(id) // want `loopwrite`
		remote.Name()
	}
}

func helper(c *client.Client, id int) { c.GetOther(id) }

func option(c *client.Client, ids []int) {
	for _, id := range ids {
		c.GetOne(id)  // want `loopquery`
		helper(c, id) // want `loopquery via helper → Client.GetOther`
		c.Send(id)    // want `loopwrite`
		c.Format(id)
	}
}
