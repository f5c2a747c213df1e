// Command xorm holds loops over xorm queries that get a safe fix.
package main

import (
	"context"
	"fmt"

	"xorm.io/xorm"

	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/fixes/xormdb"
)

func main() { harness.Main() }

var _ = harness.Register(
	xormdb.Case("id", byID, 7, 2, 1),
	xormdb.Case("session", inSession, 8, 2, 1),
	xormdb.Case("null key", nullKey, 8, 2, 1),
	xormdb.Case("text", byCode, 4, 4, 1),
	xormdb.Case("to many", toMany, 5, 2, 1),
	xormdb.Case("appending", appending, 8, 2, 1),
	xormdb.Case("many to many", manyToMany, 4, 2, 1),
	xormdb.Case("totals", totals, 36, 6, 5),
)

func byID(_ context.Context, engine *xorm.Engine) (owners []xormdb.Owner, err error) {
	dogs := xormdb.All[xormdb.Dog](engine, "owner_id IS NOT NULL")
	for _, d := range dogs {
		var o xormdb.Owner
		has, err := engine.ID(d.OwnerId).Get(&o)
		if err != nil {
			return nil, err
		}
		if has {
			owners = append(owners, o)
		}
	}
	for _, o := range owners {
		if o.Nick != nil && len(o.Photo) > 0 {
			*o.Nick += "!"
			o.Photo[0]++
		}
	}
	return owners, nil
}

func inSession(ctx context.Context, engine *xorm.Engine) (lines []string, err error) {
	dogs := xormdb.All[xormdb.Dog](engine, "1 = 1")
	session := engine.NewSession()
	defer session.Close()
	for _, d := range dogs {
		o := new(xormdb.Owner)
		has, err := session.Context(ctx).Cols("id", "name").Where("id = ?", d.OwnerId).And("name <> ?", "Joe").Get(o)
		lines = append(lines, fmt.Sprint(o.Name, o.Code, has, err))
	}
	return lines, nil
}

func nullKey(_ context.Context, engine *xorm.Engine) (cars []*xormdb.Car, err error) {
	dogs := xormdb.All[xormdb.Dog](engine, "1 = 1")
	for _, d := range dogs {
		c := &xormdb.Car{}
		if _, err := engine.Where("id = ?", d.Car).Get(c); err != nil {
			return nil, err
		}
		cars = append(cars, c)
	}
	return cars, nil
}

// Two of these dogs spell the code in upper case.
func byCode(_ context.Context, engine *xorm.Engine) (names []string, err error) {
	dogs := xormdb.All[xormdb.Dog](engine, "id IN (1, 2, 4)")
	for _, d := range dogs {
		var o xormdb.Owner
		has, err := engine.Where("code = ?", d.OwnerCode).Get(&o)
		if err != nil {
			return nil, err
		}
		if !has {
			return names, fmt.Errorf("no owner %s", d.OwnerCode)
		}
		names = append(names, o.Name)
	}
	return names, nil
}

func toMany(ctx context.Context, engine *xorm.Engine) (packs [][]xormdb.Dog, err error) {
	owners, minAge := xormdb.All[xormdb.Owner](engine, "1 = 1"), 2
	for _, o := range owners {
		var dogs []xormdb.Dog
		err := engine.Context(ctx).Where("age > ? AND owner_id = ? AND name <> ?", minAge, o.Id, "Alan").Desc("name").Find(&dogs)
		if err != nil {
			return nil, err
		}
		packs = append(packs, dogs)
	}
	return packs, nil
}

func appending(_ context.Context, engine *xorm.Engine) ([]*xormdb.Toy, error) {
	dogs, toys := xormdb.All[xormdb.Dog](engine, "1 = 1"), make([]*xormdb.Toy, 0)
	for _, d := range dogs {
		if err := engine.Where("dog_id = ?", d.Number).Find(&toys); err != nil {
			return nil, err
		}
	}
	return toys, nil
}

func manyToMany(_ context.Context, engine *xorm.Engine) (crews [][]xormdb.Owner, err error) {
	cars := xormdb.All[xormdb.Car](engine, "1 = 1")
	for _, c := range cars {
		crew := make([]xormdb.Owner, 0)
		err := engine.Join("INNER", "owner_cars", "owner_cars.owner_id = owners.id").Where("owner_cars.car_id = ?", c.Id).OrderBy("owners.name").Find(&crew)
		if err != nil {
			return nil, err
		}
		crews = append(crews, crew)
	}
	return crews, nil
}

func totals(_ context.Context, engine *xorm.Engine) (lines []string, err error) {
	dogs := xormdb.All[xormdb.Dog](engine, "1 = 1")
	for _, d := range dogs {
		n, err := engine.Where("dog_id = ?", d.Number).Count(new(xormdb.Toy))
		if err != nil {
			return nil, err
		}
		adult, err := engine.Table("dogs").Where("id = ? AND age > 4", d.Number).Exist()
		if err != nil {
			return nil, err
		}
		owned, err := engine.ID(d.OwnerId).Exist(&xormdb.Owner{})
		if err != nil {
			return nil, err
		}
		spent, err := engine.Where("dog_id = ?", d.Number).SumInt(new(xormdb.Toy), "price")
		if err != nil {
			return nil, err
		}
		years, err := engine.Where("owner_id = ?", d.OwnerId).Sum(new(xormdb.Dog), "age")
		if err != nil {
			return nil, err
		}
		lines = append(lines, fmt.Sprint(n, adult, owned, spent, years))
	}
	return lines, nil
}
