package main

import (
	"context"

	"xorm.io/xorm"

	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/fixes/xormdb"
)

var _ = harness.Register(xormdb.Case("session built in steps", builtInSteps, 5, 2, 1))

type dogRepo struct{ engine *xorm.Engine }

func (r *dogRepo) adultsOf(ctx context.Context, ownerID int64) ([]xormdb.Dog, error) {
	session := r.engine.Context(ctx).Where("owner_id = ?", ownerID)
	session.And("age > ?", 2) // no puppies

	var dogs []xormdb.Dog
	session.Desc("age")
	if err := session.Find(&dogs); err != nil {
		return nil, err
	}
	return dogs, nil
}

func builtInSteps(ctx context.Context, engine *xorm.Engine) (lists [][]xormdb.Dog, err error) {
	repo := &dogRepo{engine}
	for _, o := range xormdb.All[xormdb.Owner](engine, "1 = 1") {
		dogs, err := repo.adultsOf(ctx, o.Id)
		if err != nil {
			return nil, err
		}
		lists = append(lists, dogs)
	}
	return lists, nil
}
