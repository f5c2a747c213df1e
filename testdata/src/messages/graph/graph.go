// Package graph has a type that both a query and a mutation return in a list.
package graph

import (
	"context"
	"database/sql"

	"github.com/99designs/gqlgen/graphql"
)

func NewExecutableSchema() graphql.ExecutableSchema { return nil }

type (
	ResolverRoot interface {
		Cat() CatResolver
		Mutation() MutationResolver
		Query() QueryResolver
	}
	CatResolver interface {
		Lives(ctx context.Context, obj *Cat) (int, error)
	}
	MutationResolver interface {
		Adopt(ctx context.Context) ([]*Cat, error)
	}
	QueryResolver interface {
		Shelter(ctx context.Context) (*Shelter, error)
	}

	Cat     struct{ ID int }
	Shelter struct{ Cats []*Cat }
)

type cats struct{ db *sql.DB }

func (c cats) Lives(ctx context.Context, obj *Cat) (n int, err error) {
	return n, c.db.QueryRow("SELECT lives FROM cats WHERE id = ?", obj.ID).Scan(&n) // want `under the list Shelter.Cats;`
}
