package main

import (
	"context"

	"github.com/google/uuid"
	"github.com/uptrace/bun"
	"xorm.io/xorm"

	"example.com/fixtures/fixes/bundb"
	"example.com/fixtures/fixes/entdb"
	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/fixes/xormdb"
	"example.com/fixtures/libraries/ent/ent"
	"example.com/fixtures/libraries/ent/ent/dog"
	"example.com/fixtures/libraries/ent/ent/owner"
)

var _ = harness.Register(
	bundb.Case("bun", withBun, 17, 5, 4),
	xormdb.Case("xorm", withXorm, 21, 6, 5),
	entdb.Case("ent", withEnt, 17, 5, 4),
)

type bunOwner struct {
	bun.BaseModel `bun:"table:owners"`

	ID   int64     `bun:",pk"`
	UID  uuid.UUID `bun:"uid,unique"`
	Name Name
}

func newBunOwner() *bunOwner { return new(bunOwner) }

type bunStore struct{ db *bun.DB }

func (s bunStore) OfAges(ctx context.Context, ownerID int64, ages []int) ([]bundb.Dog, error) {
	var dogs []bundb.Dog
	query := s.db.NewSelect().Model(&dogs).ExcludeColumn("name").Where("owner_id = ?", ownerID)
	query.Where("age IN (?)", bun.List(ages))
	err := query.Order("id").Scan(ctx)
	return dogs, err
}

func (s bunStore) ByUID(ctx context.Context, uid uuid.UUID) (*bunOwner, error) {
	owner := newBunOwner()
	if err := s.db.NewSelect().Model(owner).Where("uid = ?", uid).Scan(ctx); err != nil {
		return nil, err
	}
	return owner, nil
}

func (s bunStore) WithOwner(ctx context.Context, id int64) ([]bundb.Dog, error) {
	var dogs []bundb.Dog
	err := s.db.NewSelect().Model(&dogs).Relation("Owner").Where("dog.owner_id = ?", id).Order("dog.id").Scan(ctx)
	return dogs, err
}

func (s bunStore) HasDogs(ctx context.Context, uid uuid.UUID) (bool, error) {
	return s.db.NewSelect().Model((*bundb.Dog)(nil)).Where("owner_uid = ?", uid).Exists(ctx)
}

func withBun(ctx context.Context, db *bun.DB) (results []any, err error) {
	s, filter := bunStore{db}, grown()
	for _, o := range bundb.All[bundb.Owner](ctx, db, "1 = 1") {
		dogs, err := s.OfAges(ctx, o.ID, filter.Ages)
		if err != nil {
			return nil, err
		}
		loud, err := s.ByUID(ctx, o.UID)
		if err != nil {
			return nil, err
		}
		owned, err := s.WithOwner(ctx, o.ID)
		if err != nil {
			return nil, err
		}
		has, err := s.HasDogs(ctx, o.UID)
		if err != nil {
			return nil, err
		}
		results = append(results, dogs, loud, owned, has)
	}
	return results, nil
}

type xormStore struct{ engine *xorm.Engine }

func (s xormStore) OfAges(ownerID int64, ages []int) (dogs []xormdb.Dog, err error) {
	session := s.engine.Where("owner_id = ?", ownerID)
	session = session.In("age", ages).Omit("name")
	err = session.Asc("id").Find(&dogs)
	return dogs, err
}

func (s xormStore) ByID(id int64) (*xormdb.Owner, bool, error) {
	if id <= 0 {
		return nil, false, nil
	}
	owner := &xormdb.Owner{Id: id}
	has, err := s.engine.Get(owner)
	if err != nil || !has {
		return nil, false, err
	}
	return owner, true, nil
}

func (s xormStore) CountAged(ownerID int64, age int) (int64, error) {
	return s.engine.Count(&xormdb.Dog{OwnerId: ownerID, Age: age})
}

func (s xormStore) Aged(ownerID int64, age int) (dogs []xormdb.Dog, err error) {
	err = s.engine.Asc("id").Find(&dogs, &xormdb.Dog{OwnerId: ownerID, Age: age})
	return dogs, err
}

func withXorm(_ context.Context, engine *xorm.Engine) (results []any, err error) {
	s, filter := xormStore{engine}, grown()
	for _, o := range xormdb.All[xormdb.Owner](engine, "1 = 1") {
		dogs, err := s.OfAges(o.Id, filter.Ages)
		if err != nil {
			return nil, err
		}
		owner, has, err := s.ByID(o.Id)
		if err != nil {
			return nil, err
		}
		count, err := s.CountAged(o.Id, 3) // assumes: no key is zero or empty
		if err != nil {
			return nil, err
		}
		aged, err := s.Aged(o.Id, 3)
		if err != nil {
			return nil, err
		}
		coded := xormdb.Owner{Code: o.Code}
		if _, err := engine.Get(&coded); err != nil {
			return nil, err
		}
		results = append(results, dogs, owner, has, count, aged, coded)
	}
	return results, nil
}

type entStore struct{ client *ent.Client }

func (s entStore) OfAges(ctx context.Context, ownerID int, ages []int) ([]*ent.Dog, error) {
	query := s.client.Dog.Query().Where(dog.OwnerID(ownerID))
	query.Where(dog.AgeIn(ages...))
	return query.Order(dog.ByID()).All(ctx)
}

func (s entStore) WithDogs(ctx context.Context, id int) (*ent.Owner, error) {
	return s.client.Owner.Query().Where(owner.ID(id)).WithDogs().Only(ctx)
}

func (s entStore) Exists(ctx context.Context, id int) (bool, error) {
	return s.client.Dog.Query().Where(dog.ID(id)).Exist(ctx)
}

func withEnt(ctx context.Context, client *ent.Client) (lines []any, err error) {
	s, filter := entStore{client}, grown()
	for _, id := range client.Owner.Query().Order(owner.ByID()).IDsX(ctx) {
		dogs, err := s.OfAges(ctx, id, filter.Ages)
		if err != nil {
			return nil, err
		}
		o, err := s.WithDogs(ctx, id)
		if err != nil {
			return nil, err
		}
		exists, err := s.Exists(ctx, id)
		if err != nil {
			return nil, err
		}
		lines = append(lines, len(dogs), len(o.Edges.Dogs), exists)
	}
	return lines, nil
}
