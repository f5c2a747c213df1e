// Command gormgenscoped has a query callback, which Gen's Scan would skip.
package main

import (
	"context"
	"fmt"

	"gorm.io/gorm"

	"example.com/fixtures/libraries/gormgen/query"
)

func main() {}

func counts(ctx context.Context, db *gorm.DB, ids []int64) {
	db.Callback().Query().Before("gorm:query").Register("grown", func(tx *gorm.DB) { tx.Where("age > 3") })
	q := query.Use(db)
	for _, id := range ids {
		fmt.Println(q.Dog.WithContext(ctx).Where(q.Dog.OwnerID.Eq(id)).Count()) // refused: gen-count-under-callback
	}
}
