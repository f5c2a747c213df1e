package xormrefused

import (
	"context"

	"xorm.io/xorm"

	"example.com/fixtures/fixes/xormdb"
)

func builtInSteps(ctx context.Context, engine *xorm.Engine, ids []int64, adults bool) {
	shared := engine.Context(ctx).Where("age > 1")
	for _, id := range ids {
		var dogs []xormdb.Dog
		shared.Where("owner_id = ?", id).Find(&dogs) // refused: xorm-parse-1

		session := engine.Context(ctx)
		if adults {
			session.Where("age > 1")
		}
		session.Where("owner_id = ?", id).Find(&dogs) // refused: xorm-parse-1
	}
}
