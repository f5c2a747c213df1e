// Package gormgenforms shows the code that the queries of GORM Gen get.
package gormgenforms

import (
	"context"
	"fmt"

	"example.com/fixtures/libraries/gormgen/model"
	"example.com/fixtures/libraries/gormgen/query"
)

type Store struct{ q *query.Query }

func (s Store) Find(ctx context.Context, id int64) (*model.Owner, error) {
	return s.q.Owner.WithContext(ctx).Where(s.q.Owner.ID.Eq(id)).First()
}

func (s Store) CountDogs(ctx context.Context, ownerID int64) (int64, error) {
	d := s.q.Dog
	return d.WithContext(ctx).Where(d.OwnerID.Eq(ownerID)).Count()
}

func list(ctx context.Context, s Store, ids []int64) error {
	for _, id := range ids {
		owner, err := s.Find(ctx, id)
		if err != nil {
			return err
		}
		dogs, err := s.CountDogs(ctx, id)
		if err != nil {
			return err
		}
		fmt.Println(owner.Name, dogs)
	}
	return nil
}
