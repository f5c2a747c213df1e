package ent

import (
	"context"

	"example.com/fixtures/libraries/ent/ent/dog"
)

// Named queries, though it has no generated name.
func (c *DogClient) Named(ctx context.Context, name string) (*Dog, error) {
	return c.Query().Where(dog.Name(name)).Only(ctx)
}

// Save sends nothing, though it has the name and signature of a builder's method.
func (d *Dog) Save(ctx context.Context) (*Dog, error) { return d, ctx.Err() }
