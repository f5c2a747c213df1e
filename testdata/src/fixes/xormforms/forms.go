// Package xormforms shows the main fixes for xorm.
package xormforms

import (
	"fmt"

	"xorm.io/xorm"

	"example.com/fixtures/fixes/xormdb"
)

func printOwners(engine *xorm.Engine, dogs []xormdb.Dog) error {
	for _, d := range dogs {
		var o xormdb.Owner
		has, err := engine.ID(d.OwnerId).Get(&o)
		if err != nil {
			return err
		}
		fmt.Println(d.Name, has, o.Name)
	}
	return nil
}

func printCounts(engine *xorm.Engine, owners []xormdb.Owner) error {
	for _, o := range owners {
		count, err := engine.Where("owner_id = ?", o.Id).Count(new(xormdb.Dog))
		if err != nil {
			return err
		}
		fmt.Println(o.Name, count)
	}
	return nil
}
