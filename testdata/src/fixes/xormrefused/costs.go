package xormrefused

import (
	"xorm.io/xorm"

	"example.com/fixtures/fixes/xormdb"
)

func readsMore(engine *xorm.Engine, owners []xormdb.Owner) {
	for _, o := range owners {
		var a xormdb.Dog
		var b []xormdb.Dog
		engine.Where("owner_id = ?", o.Id).Limit(1).Find(&b)      // refused: xorm-limit-reads-all
		engine.Where("owner_id = ?", o.Id).Get(&a)                // refused: xorm-get-reads-all
		engine.Where("owner_id = ?", o.Id).Exist(new(xormdb.Dog)) // refused: xorm-exist-reads-all
	}
}

func skipsMiss(engine *xorm.Engine, codes []string) error {
	for _, code := range codes {
		var o xormdb.Owner
		has, err := engine.Where("code = ?", code).Get(&o) // refused: bykeys-text-key
		if err != nil {
			return err
		} else if !has {
			continue
		}
	}
	return nil
}

func helperHidesMiss(engine *xorm.Engine, codes []string) error {
	for _, code := range codes {
		if _, err := ownerOrNil(engine, code); err != nil { // refused: bykeys-text-key
			return err
		}
	}
	return nil
}

func ownerOrNil(engine *xorm.Engine, code string) (*xormdb.Owner, error) {
	o := new(xormdb.Owner)
	has, err := engine.Where("code = ?", code).Get(o)
	if err != nil {
		return nil, err
	}
	if !has {
		return nil, nil
	}
	return o, nil
}
