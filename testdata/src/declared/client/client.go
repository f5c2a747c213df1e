// Package client is a data layer that the catalog does not know.
package client

import "database/sql"

type Client struct{}

//nplusonelint:query read
func (Client) Fetch(id int) []int { return nil }

// Put stores a value.
//
//nplusonelint:query write // one request each
func Put(id int) {}

//nplusonelint:query none
func Local(db *sql.DB, id int) { db.QueryRow("SELECT 1 FROM local WHERE id = ?", id) }

//nplusonelint:query
type Remote interface {
	Get(id int)
	Drop(id int) //nplusonelint:query write
	//nplusonelint:query none
	Name() string
}

func (Client) GetOne(id int)   {}
func (Client) GetOther(id int) {}
func (*Client) Send(id int)    {}
func (Client) Format(id int)   {}
