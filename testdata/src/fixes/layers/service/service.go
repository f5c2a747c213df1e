// Package service has the loops.
package service

import (
	"context"
	"errors"
	"fmt"

	"example.com/fixtures/fixes/layers/kennel"
)

type Service struct {
	Owners kennel.Owners
	Toys   kennel.Toys
}

// OwnerNames fails for a dog without an owner.
func (s *Service) OwnerNames(ctx context.Context, dogs []*kennel.Dog) ([]string, error) {
	var names []string
	for _, dog := range dogs {
		owner, err := s.Owners.Find(ctx, dog.OwnerID)
		if err != nil {
			return nil, fmt.Errorf("dog %d: %w", dog.ID, err)
		}
		names = append(names, owner.Name)
	}
	return names, nil
}

// KnownOwners shares the function that OwnerNames gets.
func (s *Service) KnownOwners(ctx context.Context, dogs []*kennel.Dog) ([]string, error) {
	var names []string
	for _, dog := range dogs {
		owner, err := s.Owners.Find(ctx, dog.OwnerID)
		if errors.Is(err, kennel.ErrNotFound) {
			continue
		}
		if err != nil {
			return nil, err
		}
		names = append(names, owner.Name)
	}
	return names, nil
}

// CountsOrErrors goes on after any error.
func (s *Service) CountsOrErrors(ctx context.Context, dogs []*kennel.Dog) (lines []string) {
	for _, dog := range dogs {
		count, err := s.Toys.Count(ctx, dog.ID)
		if err != nil {
			lines = append(lines, err.Error())
			continue
		}
		lines = append(lines, fmt.Sprint(count))
	}
	return lines
}

type Card struct {
	Dog, Owner string
	Toys       []kennel.Toy
	Count      int
}

// CardOf is a helper with several reads, and with callers outside the loop.
func (s *Service) CardOf(ctx context.Context, dog *kennel.Dog) (*Card, error) {
	if err := dog.LoadOwner(ctx, s.Owners); err != nil {
		return nil, err
	}
	toys, err := s.Toys.ListOf(ctx, dog.ID)
	if err != nil {
		return nil, err
	}
	count, err := s.Toys.Count(ctx, dog.ID)
	if err != nil {
		return nil, err
	}
	card := &Card{Dog: dog.Name, Toys: toys, Count: count}
	if dog.Owner != nil {
		card.Owner = dog.Owner.Name
	}
	return card, nil
}

func (s *Service) Cards(ctx context.Context, dogs []*kennel.Dog) ([]*Card, error) {
	var cards []*Card
	for _, dog := range dogs {
		card, err := s.CardOf(ctx, dog)
		if err != nil {
			return nil, err
		}
		cards = append(cards, card)
	}
	return cards, nil
}
