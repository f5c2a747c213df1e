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
		shared.Where("owner_id = ?", id).Find(&dogs) // refused: xorm-session-holds-conditions

		session := engine.Context(ctx)
		if adults {
			session.Where("age > 1")
		}
		session.Where("owner_id = ?", id).Find(&dogs) // refused: xorm-session-holds-conditions
	}
}

func sessions(engine *xorm.Engine, given *xorm.Session, ids []int64) {
	filtered := engine.Where("age > 1")
	for _, id := range ids {
		var a, b xormdb.Dog
		filtered.ID(id).Get(&a) // refused: xorm-session-holds-conditions
		given.Where("age > 1")
		given.ID(id).Get(&b) // refused: xorm-session-holds-conditions
	}
}
