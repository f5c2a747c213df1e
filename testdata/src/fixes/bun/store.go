package main

import (
	"context"
	"fmt"

	"github.com/uptrace/bun"

	"example.com/fixtures/fixes/bundb"
	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(bundb.Case("through a store", throughStore, 13, 4, 3))

type store struct{ db *bun.DB }

func (s store) Find(ctx context.Context, id int64) (*bundb.Owner, error) {
	o := &bundb.Owner{ID: id}
	if err := s.db.NewSelect().Model(o).WherePK().Scan(ctx); err != nil {
		return nil, fmt.Errorf("finding an owner: %w", err)
	}
	return o, nil
}

func (s store) ListDogs(ctx context.Context, ownerID int64) ([]*bundb.Dog, error) {
	var dogs []*bundb.Dog
	err := s.db.NewSelect().Model(&dogs).Column("name").Where("?TableAlias.owner_id = ?", ownerID).Order("name").Scan(ctx)
	return dogs, err
}

func (s store) CountDogs(ctx context.Context, ownerID int64) (int64, error) {
	return s.db.NewSelect().Model((*bundb.Dog)(nil)).Where("owner_id = ?", ownerID).Count(ctx)
}

func throughStore(ctx context.Context, db *bun.DB) (lines []string, err error) {
	s := store{db}
	for _, listed := range bundb.All[bundb.Owner](ctx, db, "1 = 1") {
		o, err := s.Find(ctx, listed.ID)
		if err != nil {
			return nil, err
		}
		dogs, err := s.ListDogs(ctx, listed.ID)
		if err != nil {
			return nil, err
		}
		n, err := s.CountDogs(ctx, listed.ID)
		if err != nil {
			return nil, err
		}
		lines = append(lines, fmt.Sprint(o.Name, len(dogs), dogs == nil, n))
		for _, d := range dogs {
			lines = append(lines, d.Name)
		}
	}
	return lines, nil
}
