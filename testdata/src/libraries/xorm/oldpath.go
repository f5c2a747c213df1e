package xorm

import "github.com/go-xorm/xorm"

func formerImportPath(engine *xorm.Engine, ids []int64) {
	for _, id := range ids {
		engine.Id(id).Get(&Dog{})                                              // want `loopquery`
		engine.Sql("DELETE FROM dog WHERE id = ? RETURNING *", id).Get(&Dog{}) // want `loopwrite`
	}
}
