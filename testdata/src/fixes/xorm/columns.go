package main

import (
	"context"

	"xorm.io/xorm"

	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/fixes/xormdb"
)

var _ = harness.Register(
	xormdb.Case("a model without its key", withoutKey, 11, 5, 2),
	xormdb.Case("names that need quotes", quotedNames, 11, 5, 2),
	xormdb.Case("a table without the model's id", withoutID, 7, 4, 1),
	xormdb.Case("a key among parentheses and comments", inParentheses, 13, 4, 3),
	xormdb.Case("another table than the bean's", otherTable, 9, 3, 2),
	xormdb.Case("a key that may be nil", nilKey, 8, 2, 1),
)

type Item struct {
	Id   int64
	Age  int
	Name string `xorm:"->"`
}

func withoutKey(_ context.Context, engine *xorm.Engine) (results []any, err error) {
	xormdb.View(engine, "item", "SELECT id, owner_id AS total, age, name FROM dogs")
	for _, o := range xormdb.All[xormdb.Owner](engine, "1 = 1") {
		var items []Item
		if err := engine.Where("total = ?", o.Id).Asc("age").Find(&items); err != nil {
			return nil, err
		}
		n, err := engine.Where("total = ?", o.Id).Count(new(Item))
		if err != nil {
			return nil, err
		}
		results = append(results, items, n)
	}
	return results, nil
}

type Setting struct {
	Id    int64 `xorm:"pk 'settingID'"`
	User  string
	Order int
}

func quotedNames(_ context.Context, engine *xorm.Engine) (results []any, err error) {
	xormdb.View(engine, "setting", "SELECT id AS `settingID`, owner_id AS `ownerID`, name AS `user`, age AS `order` FROM dogs")
	for _, o := range xormdb.All[xormdb.Owner](engine, "1 = 1") {
		var settings []Setting
		if err := engine.Where("`ownerID` = ?", o.Id).Desc("order").Find(&settings); err != nil {
			return nil, err
		}
		sum, err := engine.Where("`ownerID` = ?", o.Id).SumInt(new(Setting), "order")
		if err != nil {
			return nil, err
		}
		results = append(results, settings, sum)
	}
	return results, nil
}

type Link struct{ Id, OwnerId, CarId int64 }

func withoutID(_ context.Context, engine *xorm.Engine) (lists [][]Link, err error) {
	xormdb.View(engine, "link", "SELECT owner_id, car_id FROM owner_cars")
	for _, o := range xormdb.All[xormdb.Owner](engine, "1 = 1") {
		var links []Link
		if err := engine.Cols("owner_id", "car_id").Where("owner_id = ?", o.Id).Asc("car_id").Find(&links); err != nil {
			return nil, err
		}
		lists = append(lists, links)
	}
	return lists, nil
}

func inParentheses(_ context.Context, engine *xorm.Engine) (counts []int64, err error) {
	for _, o := range xormdb.All[xormdb.Owner](engine, "1 = 1") {
		all, err := engine.Where("(owner_id = ?)", o.Id).Count(new(xormdb.Dog))
		if err != nil {
			return nil, err
		}
		adults, err := engine.Where("(age > ?) AND (owner_id = ?) AND (age < ?)", 2, o.Id, 9).Count(new(xormdb.Dog))
		if err != nil {
			return nil, err
		}
		noted, err := engine.Where("owner_id = ? /* indexed */", o.Id).Count(new(xormdb.Dog))
		if err != nil {
			return nil, err
		}
		counts = append(counts, all, adults, noted)
	}
	return counts, nil
}

type pet struct{ Name string }

func otherTable(_ context.Context, engine *xorm.Engine) (results []any, err error) {
	for _, o := range xormdb.All[xormdb.Owner](engine, "1 = 1") {
		var pets []pet
		if err := engine.Table("dogs").Where("owner_id = ?", o.Id).Asc("name").Find(&pets); err != nil {
			return nil, err
		}
		n, err := engine.Table("dogs").Where("owner_id = ?", o.Id).Count(new(pet))
		if err != nil {
			return nil, err
		}
		results = append(results, pets, n)
	}
	return results, nil
}

type stray struct{ OwnerId *int64 }

func (stray) TableName() string { return "dogs" }

func nilKey(_ context.Context, engine *xorm.Engine) (names []string, err error) {
	for _, d := range xormdb.All[stray](engine, "1 = 1") {
		var o xormdb.Owner
		if _, err := engine.Where("id = ?", d.OwnerId).Get(&o); err != nil {
			return nil, err
		}
		names = append(names, o.Name)
	}
	return names, nil
}
