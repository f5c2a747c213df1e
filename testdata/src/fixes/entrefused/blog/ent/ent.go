// Package ent is written by hand in the shape of generated code, for what the generated fixture
// lacks: row locks, an edge with no inverse, and string ids.
package ent

import (
	"context"

	"entgo.io/ent/dialect"
	"entgo.io/ent/dialect/sql"

	"example.com/fixtures/fixes/entrefused/blog/ent/post"
	"example.com/fixtures/fixes/entrefused/blog/ent/tag"
)

var _, _ = post.Table, tag.Table

type config struct{ driver dialect.Driver }

type Client struct {
	config
	Post *PostClient
}

type PostClient struct{ config }

func (c *PostClient) Query() *PostQuery { return &PostQuery{config: c.config} }

type PostQuery struct {
	config
	path func(context.Context) (*sql.Selector, error)
}

func (q *PostQuery) Where(...func(*sql.Selector)) *PostQuery { return q }
func (q *PostQuery) Order(...func(*sql.Selector)) *PostQuery { return q }
func (q *PostQuery) ForUpdate() *PostQuery                   { return q }
func (q *PostQuery) All(context.Context) ([]*Post, error)    { return nil, nil }
func (q *PostQuery) Only(context.Context) (*Post, error)     { return nil, nil }

type Post struct {
	config
	ID    int
	Edges PostEdges
}

type PostEdges struct{ Tags []*Tag }

func (p *Post) Unwrap() *Post { return p }

type Tag struct {
	config
	ID int
}

func (t *Tag) Unwrap() *Tag { return t }
