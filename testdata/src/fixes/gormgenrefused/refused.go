// Package gormgenrefused holds queries of GORM Gen that get no safe fix.
package gormgenrefused

import (
	"context"
	"database/sql"
	"fmt"

	"example.com/fixtures/libraries/gormgen/query"
)

func ownHandle(ctx context.Context, q *query.Query, ids []int64) {
	do := q.Dog.WithContext(ctx).Limit(2)
	for _, id := range ids {
		fmt.Println(do.Where(q.Dog.OwnerID.Eq(id)).Find()) // refused: gen-handle-has-conditions
	}
}

func pages(ctx context.Context, q *query.Query, ids []int64) {
	for _, id := range ids {
		fmt.Println(q.Dog.WithContext(ctx).Where(q.Dog.OwnerID.Eq(id)).Offset(1).Find()) // refused: gen-unknown-step
	}
}

func compares(ctx context.Context, q *query.Query, ids []int64) {
	for _, id := range ids {
		fmt.Println(q.Dog.WithContext(ctx).Where(q.Dog.OwnerID.Gt(id)).Find()) // refused: gen-key-not-equated
	}
}

func twoKeys(ctx context.Context, q *query.Query, ids []int64) {
	for _, id := range ids {
		fmt.Println(q.Dog.WithContext(ctx).Where(q.Dog.OwnerID.Eq(id), q.Dog.ID.Eq(id)).Find()) // refused: gen-second-key
	}
}

func chance(ctx context.Context, q *query.Query, ids []int64) {
	for _, id := range ids {
		fmt.Println(q.Dog.WithContext(ctx).Where(q.Dog.OwnerID.Eq(id)).Order(q.Dog.Age.Sum()).Find()) // refused: gen-expression-not-plain
	}
}

func lacksKey(ctx context.Context, q *query.Query, ids []int64) {
	for _, id := range ids {
		fmt.Println(q.Dog.WithContext(ctx).Select(q.Dog.Name).Where(q.Dog.OwnerID.Eq(id)).Find()) // refused: gen-key-not-selected
	}
}

func countsFew(ctx context.Context, q *query.Query, ids []int64) {
	for _, id := range ids {
		fmt.Println(q.Dog.WithContext(ctx).Where(q.Dog.OwnerID.Eq(id)).Limit(2).Count()) // refused: gen-count-with-row-option
	}
}

func firstOfMany(ctx context.Context, q *query.Query, ids []int64) {
	for _, id := range ids {
		fmt.Println(q.Dog.WithContext(ctx).Where(q.Dog.OwnerID.Eq(id)).First()) // refused: gen-one-row-of-many
	}
}

func fewOfMany(ctx context.Context, q *query.Query, ids []int64) {
	for _, id := range ids {
		fmt.Println(q.Dog.WithContext(ctx).Where(q.Dog.OwnerID.Eq(id)).Limit(2).Find()) // refused: gen-limit-for-each-key
	}
}

func unreadKey(ctx context.Context, q *query.Query, ids []int64) {
	for _, id := range ids {
		fmt.Println(q.Tie.WithContext(ctx).Where(q.Tie.Secret.Eq(id)).Find()) // refused: gen-key-not-in-row
	}
}

func compositeKey(ctx context.Context, q *query.Query, ids []int64) {
	for _, id := range ids {
		fmt.Println(q.Tie.WithContext(ctx).Where(q.Tie.CarID.Eq(id)).First()) // refused: gen-order-unknown
	}
}

func mayBeNull(ctx context.Context, q *query.Query, ids []int64) {
	for _, id := range ids {
		fmt.Println(q.Owner.WithContext(ctx).Where(q.Owner.UID.Eq(sql.NullInt64{Int64: id})).Find()) // refused: gen-key-may-become-is-null
	}
}

func preloads(ctx context.Context, q *query.Query, ids []int64) {
	for _, id := range ids {
		fmt.Println(q.Owner.WithContext(ctx).Preload(q.Owner.Dogs).Where(q.Owner.ID.Eq(id)).Find()) // refused: gen-preload-across-keys
	}
}

func hooked(ctx context.Context, q *query.Query, ids []int64) {
	for _, id := range ids {
		fmt.Println(q.Car.WithContext(ctx).Where(q.Car.ID.Eq(id)).First()) // refused: gen-hook-runs-ahead
	}
}

func embedsPointer(ctx context.Context, q *query.Query, ids []int64) {
	for _, id := range ids {
		fmt.Println(q.Toy.WithContext(ctx).Where(q.Toy.ID.Eq(id)).First()) // refused: gen-model-unknown
	}
}
