// Package xorm holds calls of xorm.
package xorm

import (
	"database/sql"

	"xorm.io/xorm"
)

type Dog struct {
	ID      int64
	OwnerID int64
	Name    string
}

func perRow(engine *xorm.Engine, group *xorm.EngineGroup, either xorm.Interface, ids []int64) {
	for _, id := range ids {
		var dogs []Dog
		engine.ID(id).Get(&Dog{})                    // want `loopquery: .*\(In\) via xorm.Session.Get`
		engine.Where("owner_id = ?", id).Find(&dogs) // want `loopquery`
		group.Count(&Dog{OwnerID: id})               // want `loopquery`
		either.Exist(&Dog{ID: id})                   // want `loopquery`
		engine.Insert(&Dog{OwnerID: id})             // want `loopwrite`
		engine.ID(id).Update(&Dog{Name: "Rex"})      // want `loopwrite`
	}
}

func keyInDestination(engine *xorm.Engine, ids []int64) {
	for _, id := range ids {
		dog := Dog{ID: id}
		engine.Get(&dog) // want `loopquery`
	}
}

func rawVerbs(engine *xorm.Engine, ids []int64) {
	for _, id := range ids {
		engine.Query("SELECT name FROM dog WHERE id = ?", id)                  // want `loopquery`
		engine.Query("DELETE FROM dog WHERE id = ? RETURNING name", id)        // want `loopwrite`
		engine.Exec("UPDATE dog SET name = '' WHERE id = ?", id)               // want `loopwrite`
		engine.SQL("SELECT * FROM dog WHERE id = ?", id).Get(&Dog{})           // want `loopquery`
		engine.SQL("DELETE FROM dog WHERE id = ? RETURNING *", id).Get(&Dog{}) // want `loopwrite`
	}
}

func callbacks(engine *xorm.Engine, ids []int64) {
	engine.BufferSize(100).Iterate(&Dog{}, func(_ int, bean any) error {
		_, err := engine.Count(&Dog{OwnerID: bean.(*Dog).OwnerID}) // want `loopquery`
		return err
	})
	engine.Transaction(func(session *xorm.Session) (any, error) { return session.In("id", ids).Delete(&Dog{}) })
	for _, id := range ids {
		engine.Transaction(func(session *xorm.Session) (any, error) {
			return session.ID(id).Delete(&Dog{}) // want `loopwrite`
		})
	}
}

func cursor(engine *xorm.Engine) {
	rows, _ := engine.Rows(&Dog{})
	defer rows.Close()
	for rows.Next() {
		var dog Dog
		rows.Scan(&dog)
		engine.Count(&Dog{OwnerID: dog.OwnerID}) // want `loopquery`
	}
}

type Engine interface {
	Get(...any) (bool, error)
	Exec(...any) (sql.Result, error)
	Where(any, ...any) *xorm.Session
}

// Cache has the signature of xorm's Get and nothing else of xorm's.
type Cache interface {
	Get(...any) (bool, error)
}

func ownInterfaces(engine Engine, cache Cache, ids []int64) {
	for _, id := range ids {
		engine.Get(&Dog{ID: id})                        // want `loopquery`
		engine.Exec("DELETE FROM dog WHERE id = ?", id) // want `loopwrite`
		cache.Get(id)
	}
}

func batched(engine *xorm.Engine, ids []int64, tables []string) {
	var dogs []Dog
	session := engine.NoCascade()
	for _, id := range ids {
		session = session.Or("id = ?", id)
		dogs = append(dogs, Dog{OwnerID: id})
	}
	session.Find(&[]Dog{})
	engine.In("id", ids).Find(&map[int64]Dog{})
	engine.Insert(dogs)
	for _, table := range tables {
		engine.Table(table).Count()
	}
}
