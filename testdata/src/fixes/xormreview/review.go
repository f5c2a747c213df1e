// Command xormreview holds loops over xorm queries that get a review fix.
package main

import (
	"context"

	"xorm.io/xorm"

	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/fixes/xormdb"
)

func main() { harness.Main() }

var _ = harness.Register(xormdb.Case("list by name", listByName, 8, 2, 1))

func listByName(_ context.Context, engine *xorm.Engine) (lists [][]xormdb.Dog, err error) {
	dogs := xormdb.All[xormdb.Dog](engine, "1 = 1")
	for _, d := range dogs {
		var namesakes []xormdb.Dog
		if err := engine.Where("name = ?", d.Name).Find(&namesakes); err != nil { // assumes: byte for byte
			return nil, err
		}
		lists = append(lists, namesakes)
	}
	return lists, nil
}
