package models

import (
	"context"

	"github.com/aarondl/sqlboiler/v4/boil"
)

// FindDogByName queries, by way of the generated code.
func FindDogByName(ctx context.Context, exec boil.ContextExecutor, name string) (*Dog, error) {
	return Dogs(DogWhere.Name.EQ(name)).One(ctx, exec)
}

// SetNickname sends nothing, though it looks like the setter of a relation.
func (o *Dog) SetNickname(ctx context.Context, _ boil.ContextExecutor, name string) error {
	o.Name = name
	return ctx.Err()
}
