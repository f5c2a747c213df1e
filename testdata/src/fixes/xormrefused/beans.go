package xormrefused

import (
	"xorm.io/xorm"

	"example.com/fixtures/fixes/xormdb"
)

type unmapped struct {
	Id      int64
	OwnerId int64 `xorm:"-"`
}

func examples(engine *xorm.Engine, owners []xormdb.Owner) {
	for _, o := range owners {
		engine.Count(&xormdb.Dog{OwnerId: o.Id})               // refused: orm-example-drops-zero-key
		engine.Count(&unmapped{OwnerId: o.Id})                 // refused: xorm-bean-key-unknown
		engine.Alias("d").Count(&xormdb.Dog{OwnerId: o.Id})    // refused: xorm-bean-with-other-columns
		engine.Table("dogs").Where("owner_id = ?", o.Id).Get() // refused: xorm-no-bean
	}
}
