// Package xormrefused holds loops over xorm queries that must get no safe fix.
package xormrefused

import (
	"xorm.io/xorm"

	"example.com/fixtures/fixes/xormdb"
)

type hooked struct{ Id int64 }

func (*hooked) AfterLoad() {}

type cascading struct {
	Id    int64
	Owner xormdb.Owner `xorm:"owner_id"`
}

func shapes(engine *xorm.Engine, owners []xormdb.Owner) {
	for _, o := range owners {
		var dogs []xormdb.Dog
		var oldest xormdb.Dog
		engine.Where("owner_id = ?", o.Id).ForUpdate().Find(&dogs)                  // refused: xorm-read-link-7
		engine.Where("owner_id = ?", o.Id).Or("age = 1").Find(&dogs)                // refused: xorm-read-link-6
		engine.Where("owner_id = ?", o.Id).Limit(2).Find(&dogs)                     // refused: xorm-read-link-2
		engine.Where("owner_id = ?", o.Id).Desc("age").Get(&oldest)                 // refused: xorm-read-rows-4
		engine.Where("owner_id = ?", o.Id).Distinct("age").Find(&dogs)              // refused: xorm-read-link-8
		engine.Where(map[string]any{"owner_id": o.Id}).Find(&dogs)                  // refused: orm-fragment-1
		engine.Where("owner_code = ?", o.Code).Find(&dogs)                          // refused: orm-assume-exact-text-1
		engine.Where("owner_id = ?", o.Id).Find(&dogs, &xormdb.Dog{Name: "Lassie"}) // refused: xorm-read-rows-1
		engine.Count(&xormdb.Dog{OwnerId: o.Id})                                    // refused: xorm-read-total-2
	}
}

func destinations(engine *xorm.Engine, ids []int64) {
	var reused xormdb.Owner
	for _, id := range ids {
		engine.ID(id).Get(&reused) // refused: xorm-read-rows-3
		preset := xormdb.Owner{Name: "Adam"}
		engine.ID(id).Get(&preset) // refused: xorm-read-rows-3
		var h hooked
		engine.ID(id).Get(&h) // refused: xorm-read-model-2
		var c cascading
		engine.ID(id).Get(&c) // refused: xorm-read-model-3
	}
}

func sessions(engine *xorm.Engine, given *xorm.Session, ids []int64) {
	filtered := engine.Where("age > 1")
	for _, id := range ids {
		var a, b xormdb.Dog
		filtered.ID(id).Get(&a) // refused: xorm-parse-1
		given.Where("age > 1")
		given.ID(id).Get(&b) // refused: xorm-parse-1
	}
}
