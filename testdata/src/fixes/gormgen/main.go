// Command gormgen holds loops over the queries of GORM Gen.
package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"example.com/fixtures/fixes/gormdb"
	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/libraries/gormgen/iquery"
	"example.com/fixtures/libraries/gormgen/model"
	"example.com/fixtures/libraries/gormgen/query"
)

func main() { harness.Main() }

var _ = harness.Register(
	gormdb.Over("one row", 8, 2, ownersOfDogs),
	gormdb.Over("list and count", 9, 3, dogsOfOwners),
	gormdb.Over("through a store", 17, 5, throughStore),
	gormdb.Over("interface, without a context", 5, 2, withInterface),
	gormdb.Over("first and last of many", 13, 4, ofMany),
	gormdb.Over("preload", 9, 3, withPreload),
)

func ownersOfDogs(ctx context.Context, db *gorm.DB, dogs []model.Dog) (any, error) {
	q := query.Use(db)
	var names []string
	for _, d := range dogs {
		owner, err := q.Owner.WithContext(ctx).Where(q.Owner.ID.Eq(d.ID)).First()
		if errors.Is(err, gorm.ErrRecordNotFound) {
			continue
		}
		if err != nil {
			return nil, err
		}
		names = append(names, d.Name+owner.Name)
	}
	return names, nil
}

func dogsOfOwners(ctx context.Context, db *gorm.DB, owners []model.Owner) (any, error) {
	q := query.Use(db)
	d := q.Dog
	var results []any
	for _, o := range owners {
		dogs, err := d.WithContext(ctx).Where(d.Age.Gt(2), d.OwnerID.Eq(o.ID)).Order(d.Name.Desc(), d.ID).Find()
		if err != nil {
			return nil, err
		}
		count, err := q.WithContext(ctx).Dog.Where(q.Dog.OwnerID.Eq(o.ID)).Count()
		if err != nil {
			return nil, err
		}
		results = append(results, dogs, count)
	}
	return results, nil
}

type transaction struct{}

var queries *query.Query

func queriesFor(ctx context.Context) *query.Query {
	if q, ok := ctx.Value(transaction{}).(*query.Query); ok {
		return q
	}
	return queries
}

type store struct{}

func (store) Dog(ctx context.Context, id int64) (*model.Dog, error) {
	dogs := queriesFor(ctx).Dog
	dog, err := dogs.WithContext(ctx).Where(dogs.ID.Eq(id)).Take()
	if err != nil {
		return nil, fmt.Errorf("reading a dog: %w", err)
	}
	return dog, nil
}

func (store) Owner(ctx context.Context, uid uuid.UUID) (*model.Owner, error) {
	owners := queriesFor(ctx).Owner
	return owners.WithContext(ctx).Select(owners.UID, owners.Name).Where(owners.UID.Eq(uid)).First()
}

func (store) Dogs(ctx context.Context, ownerID int64, ages []int32) ([]*model.Dog, error) {
	dogs := queriesFor(ctx).Dog
	do := dogs.WithContext(ctx).Where(dogs.OwnerID.Eq(ownerID))
	do = do.Where(dogs.Age.In(ages...))
	return do.Order(dogs.ID).Find()
}

func (store) Count(ctx context.Context, ownerID int64, age int32) (int64, error) {
	dogs := queriesFor(ctx).Dog
	count, err := dogs.WithContext(ctx).Where(dogs.OwnerID.Eq(ownerID), dogs.Age.Gte(age)).Count()
	if err != nil {
		return 0, err
	}
	return count, nil
}

func throughStore(ctx context.Context, db *gorm.DB, owners []model.Owner) (any, error) {
	queries = query.Use(db)
	var s store
	var results []any
	ages := []int32{1, 2, 3, 4, 5}
	for _, o := range owners {
		dog, err := s.Dog(ctx, o.ID)
		if err != nil && !errors.Is(err, gorm.ErrRecordNotFound) {
			return nil, err
		}
		owner, err := s.Owner(ctx, o.UID)
		if err != nil {
			return nil, err
		}
		dogs, err := s.Dogs(ctx, o.ID, ages)
		if err != nil {
			return nil, err
		}
		count, err := s.Count(ctx, o.ID, 3)
		if err != nil {
			return nil, err
		}
		results = append(results, dog, owner, dogs, count)
	}
	return results, nil
}

func withInterface(_ context.Context, db *gorm.DB, owners []model.Owner) (any, error) {
	iquery.SetDefault(db)
	var results []any
	for _, o := range owners {
		dogs, err := iquery.Dog.Where(iquery.Dog.OwnerID.Eq(o.ID)).Order(iquery.Dog.ID).Find()
		if err != nil {
			return nil, err
		}
		results = append(results, dogs)
	}
	return results, nil
}

func ofMany(ctx context.Context, db *gorm.DB, owners []model.Owner) (any, error) {
	d := query.Use(db).Dog
	var results []any
	for _, o := range owners {
		first, err := d.WithContext(ctx).Where(d.OwnerID.Eq(o.ID)).First() // assumes: each key has few rows
		results = append(results, first, err != nil)
	}
	for _, o := range owners {
		last, err := d.WithContext(ctx).Where(d.OwnerID.Eq(o.ID)).Last()
		results = append(results, last, err != nil)
	}
	for _, o := range owners {
		oldest, _ := d.WithContext(ctx).Where(d.OwnerID.Eq(o.ID)).Order(d.Age.Desc(), d.ID).Limit(2).Find() // assumes: each key has few rows
		results = append(results, oldest)
	}
	return results, nil
}

func withPreload(ctx context.Context, db *gorm.DB, owners []model.Owner) (any, error) {
	table := query.Use(db).Owner
	var counts []int
	for _, o := range owners {
		owner, err := table.WithContext(ctx).Preload(table.Dogs).Where(table.ID.Eq(o.ID)).First() // assumes: rows may share what is preloaded
		if err != nil {
			return nil, err
		}
		counts = append(counts, len(owner.Dogs))
	}
	return counts, nil
}
