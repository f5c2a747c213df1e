package main

import (
	"context"
	"fmt"

	"xorm.io/xorm"

	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/fixes/xormdb"
)

var _ = harness.Register(
	xormdb.Case("any one row", anyOne, 5, 2, 1),
	xormdb.Case("exist", exist, 8, 2, 1),
	xormdb.Case("text keys that are missing", missGoesOn, 8, 2, 1),
)

func anyOne(_ context.Context, engine *xorm.Engine) (lines []string, err error) {
	for _, o := range xormdb.All[xormdb.Owner](engine, "1 = 1") {
		var d xormdb.Dog
		has, err := engine.Where("owner_id = ?", o.Id).Get(&d) // assumes: each key has few rows
		lines = append(lines, fmt.Sprint(d.OwnerId, has, err))
	}
	return lines, nil
}

func exist(_ context.Context, engine *xorm.Engine) (spoilt []bool, err error) {
	for _, d := range xormdb.All[xormdb.Dog](engine, "1 = 1") {
		dear, err := engine.Table("toys").Where("dog_id = ? AND price > 4", d.Number).Exist() // assumes: each key has few rows
		if err != nil {
			return nil, err
		}
		spoilt = append(spoilt, dear)
	}
	return spoilt, nil
}

// No owner has a dog's name as a code.
func missGoesOn(_ context.Context, engine *xorm.Engine) (found []bool, err error) {
	for _, d := range xormdb.All[xormdb.Dog](engine, "1 = 1") {
		var o xormdb.Owner
		has, err := engine.Where("code = ?", d.Name).Get(&o) // assumes: byte for byte
		if err != nil {
			return nil, err
		}
		found = append(found, has && o.Name != "")
	}
	return found, nil
}
