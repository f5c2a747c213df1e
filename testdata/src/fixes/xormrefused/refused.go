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
		engine.Where("owner_id = ?", o.Id).ForUpdate().Find(&dogs)                  // refused: the query locks rows
		engine.Where("owner_id = ?", o.Id).Or("age = 1").Find(&dogs)                // refused: the key is not equated with a column in an AND term of WHERE
		engine.Where("owner_id = ?", o.Id).Limit(2).Find(&dogs)                     // refused: the query limits the rows of each key
		engine.Where("owner_id = ?", o.Id).Desc("age").Get(&oldest)                 // refused: the query limits the rows of each key
		engine.Where("owner_id = ?", o.Id).Distinct("age").Find(&dogs)              // refused: the query uses a method that cannot be batched
		engine.Where(map[string]any{"owner_id": o.Id}).Find(&dogs)                  // refused: the SQL is not understood
		engine.Where("owner_code = ?", o.Code).Find(&dogs)                          // refused: the database may match the key differently from Go
		engine.Where("owner_id = ?", o.Id).Find(&dogs, &xormdb.Dog{Name: "Lassie"}) // refused: the fields of a bean are conditions
		engine.Count(&xormdb.Dog{OwnerId: o.Id})                                    // refused: the fields of a bean are conditions
	}
}

func destinations(engine *xorm.Engine, ids []int64) {
	var reused xormdb.Owner
	for _, id := range ids {
		engine.ID(id).Get(&reused) // refused: the fields of a bean are conditions
		preset := xormdb.Owner{Name: "Adam"}
		engine.ID(id).Get(&preset) // refused: the fields of a bean are conditions
		var h hooked
		engine.ID(id).Get(&h) // refused: the model has hooks
		var c cascading
		engine.ID(id).Get(&c) // refused: the model loads other rows by cascade
	}
}

func sessions(engine *xorm.Engine, given *xorm.Session, ids []int64) {
	filtered := engine.Where("age > 1")
	for _, id := range ids {
		var a, b xormdb.Dog
		filtered.ID(id).Get(&a) // refused: the session may hold conditions
		given.Where("age > 1")
		given.ID(id).Get(&b) // refused: the session may hold conditions
	}
}
