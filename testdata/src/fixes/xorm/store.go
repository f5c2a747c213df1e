package main

import (
	"context"
	"errors"
	"fmt"

	"xorm.io/xorm"

	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/fixes/xormdb"
)

var _ = harness.Register(xormdb.Case("through a store", throughStore, 13, 4, 3))

type store struct{ engine *xorm.Engine }

var errNoOwner = errors.New("no such owner")

func (s store) Find(ctx context.Context, id int64) (*xormdb.Owner, error) {
	o := new(xormdb.Owner)
	has, err := s.engine.Context(ctx).ID(id).Cols("name").Get(o)
	if err != nil {
		return nil, err
	}
	if !has {
		return nil, errNoOwner
	}
	return o, nil
}

func (s store) ListDogs(ctx context.Context, ownerID int64) ([]*xormdb.Dog, error) {
	dogs := make([]*xormdb.Dog, 0)
	err := s.engine.Context(ctx).Where("owner_id = ?", ownerID).Asc("name").Find(&dogs)
	return dogs, err
}

func (s store) CountDogs(ctx context.Context, ownerID int64) (int64, error) {
	return s.engine.Context(ctx).Where("owner_id = ?", ownerID).Count(new(xormdb.Dog))
}

func throughStore(ctx context.Context, engine *xorm.Engine) (lines []string, err error) {
	s := store{engine}
	for _, listed := range xormdb.All[xormdb.Owner](engine, "1 = 1") {
		o, err := s.Find(ctx, listed.Id)
		if err != nil {
			return nil, err
		}
		dogs, err := s.ListDogs(ctx, listed.Id)
		if err != nil {
			return nil, err
		}
		n, err := s.CountDogs(ctx, listed.Id)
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
