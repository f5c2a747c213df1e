package service

import (
	"context"

	"example.com/fixtures/fixes/layers/kennel"
	"example.com/fixtures/fixes/layers/mocks"
)

type noToys struct{}

func (noToys) ListOf(context.Context, int64) ([]kennel.Toy, error) { return nil, nil }
func (noToys) Count(context.Context, int64) (int, error)           { return 0, nil }

// This has to compile after each fix.
var _ = Service{Owners: &mocks.MockOwners{}, Toys: noToys{}}
