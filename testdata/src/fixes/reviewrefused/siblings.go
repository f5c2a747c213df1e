package reviewrefused

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"example.com/fixtures/fixes/review/store"
)

// Only the callee knows whether a dog without toys gets nil.
func keepsEmptyList(ctx context.Context, s *store.Store, lists map[int][]store.Toy, ids []int) error {
	for _, id := range ids {
		toys, err := s.ListToysByDogID(ctx, id) // refused: sibling-empty-list-kept
		if err != nil {
			return err
		}
		lists[id] = toys
	}
	return nil
}

func countsToys(ctx context.Context, s *store.Store, ids []int) error {
	for _, id := range ids {
		count, err := s.CountToysByDogID(ctx, id) // refused: sibling-miss-may-be-zero
		if err != nil {
			return err
		}
		fmt.Println(count)
	}
	return nil
}

func expectsNil(ctx context.Context, s *store.Store, ids []int) error {
	for _, id := range ids {
		o, err := s.GetOwner(ctx, id) // refused: sibling-miss-may-be-nil
		if err != nil {
			return err
		}
		if o != nil {
			fmt.Println(o.Name)
		}
	}
	return nil
}

func skipsMissing(ctx context.Context, s *store.Store, ids []int) error {
	for _, id := range ids {
		o, err := s.GetOwner(ctx, id) // refused: sibling-miss-carries-on
		if errors.Is(err, sql.ErrNoRows) {
			continue
		}
		if err != nil {
			return err
		}
		fmt.Println(o.Name)
	}
	return nil
}

func assignsElement(ctx context.Context, s *store.Store, owners map[int]*store.Owner, ids []int) error {
	for _, id := range ids {
		var err error
		owners[id], err = s.GetOwner(ctx, id) // refused: sibling-target-not-a-name
		if err != nil {
			return err
		}
	}
	return nil
}

func assignsInSwitch(ctx context.Context, s *store.Store, ids []int) error {
	for _, id := range ids {
		switch o, err := s.GetOwner(ctx, id); { // refused: sibling-assignment-in-header
		case err != nil:
			return err
		default:
			fmt.Println(o.Name)
		}
	}
	return nil
}

// A service reads through the store, and has siblings that do not fit.
type service struct{ store *store.Store }

func (s service) GetOwner(ctx context.Context, id int) (*store.Owner, error) {
	return s.store.GetOwner(ctx, id)
}

func (s service) GetOwners(ctx context.Context, ids []int) ([]store.Owner, error) {
	s.store.DB.MustExec("DELETE FROM owners WHERE name IS NULL")
	return s.store.GetOwnersByIDs(ctx, ids)
}

func (s service) GetOwnerByRef(ctx context.Context, ref *int) (*store.Owner, error) {
	return s.store.GetOwner(ctx, *ref)
}

func (s service) GetOwnersByRefs(context.Context, []*int) (map[*int]store.Owner, error) {
	return nil, nil
}

type pair [2]int

func (s service) GetOwnerByPair(ctx context.Context, p pair) (*store.Owner, error) {
	return s.store.GetOwner(ctx, p[0])
}

func (s service) GetOwnersByPairs(context.Context, []pair) (map[pair]store.Owner, error) {
	return nil, nil
}

func siblingWrites(ctx context.Context, s service, ids []int) error {
	for _, id := range ids {
		o, err := s.GetOwner(ctx, id) // refused: sibling-writes
		if err != nil {
			return err
		}
		fmt.Println(o.Name)
	}
	return nil
}

func pointerKey(ctx context.Context, s service, refs []*int) error {
	for _, ref := range refs {
		o, err := s.GetOwnerByRef(ctx, ref) // refused: sibling-key-type
		if err != nil {
			return err
		}
		fmt.Println(o.Name)
	}
	return nil
}

func convertedKey(ctx context.Context, s service, keys [][2]int) error {
	for _, key := range keys {
		o, err := s.GetOwnerByPair(ctx, key) // refused: sibling-key-converted
		if err != nil {
			return err
		}
		fmt.Println(o.Name)
	}
	return nil
}
