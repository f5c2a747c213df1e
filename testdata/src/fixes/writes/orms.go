package main

import (
	"context"
	"fmt"

	"gorm.io/gorm"
	"xorm.io/xorm"

	"example.com/fixtures/fixes/gormdb"
	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/fixes/xormdb"
	"example.com/fixtures/libraries/gormgen/query"
)

var _ = add(harness.Case{Name: "GORM update"}, 7, 1, func(_ context.Context, e *harness.Env, dogs []Dog) (bool, error) {
	return true, rename(gormdb.Open(e), dogs, "Rex")
})

func rename(db *gorm.DB, dogs []Dog, name string) error {
	for _, d := range dogs {
		if err := db.Model(&gormdb.Dog{}).Where("id = ? AND age > ?", d.ID, 2).Updates(map[string]any{"name": name, "age": 1}).Error; err != nil {
			return err
		}
	}
	return nil
}

var _ = add(harness.Case{Name: "a write for each key of a map"}, 7, 2, func(_ context.Context, e *harness.Env, dogs []Dog) (bool, error) {
	keeps := map[uint]bool{}
	for _, d := range dogs {
		keeps[uint(d.ID)] = d.ID%2 == 0
	}
	return true, sortOut(gormdb.Open(e), keeps)
})

func sortOut(db *gorm.DB, keeps map[uint]bool) error {
	for id, keep := range keeps {
		if keep {
			if err := db.Model(&gormdb.Toy{}).Where(&gormdb.Toy{DogID: id}).Update("name", "kept").Error; err != nil { // assumes: each id has rows of its own
				return err
			}
		} else {
			if err := db.Delete(&gormdb.Toy{}, &gormdb.Toy{DogID: id, Name: "ball"}).Error; err != nil { // assumes: no key is zero
				return err
			}
		}
	}
	return nil
}

var _ = add(harness.Case{Name: "GORM function"}, 7, 1, func(ctx context.Context, e *harness.Env, dogs []Dog) ([]*gormdb.Car, error) {
	var cars []*gormdb.Car
	for _, d := range dogs {
		cars = append(cars, &gormdb.Car{ID: uint(5000 + d.ID), Name: fmt.Sprint(d.Age)})
	}
	g := garage{gormdb.Open(e)}
	for _, car := range cars {
		if err := g.Create(ctx, car); err != nil {
			return nil, err
		}
	}
	return cars, nil
})

type garage struct{ db *gorm.DB }

func (g garage) Create(ctx context.Context, car *gormdb.Car) error {
	car.Name = "car " + car.Name
	return g.db.WithContext(ctx).Create(car).Error
}

func addXorm(name string, before int, run func(*xorm.Engine, []xormdb.Dog) error) bool {
	c := xormdb.Case(name, func(_ context.Context, engine *xorm.Engine) (bool, error) {
		return true, run(engine, xormdb.All[xormdb.Dog](engine, "1 = 1"))
	}, before, 2, 1)
	c.Writes = true
	return harness.Register(c)
}

var _ = addXorm("xorm insert of one struct", 8, func(engine *xorm.Engine, dogs []xormdb.Dog) error {
	return addForEach(engine, &xormdb.Car{}, dogs)
})

func addForEach(engine *xorm.Engine, car *xormdb.Car, dogs []xormdb.Dog) (err error) {
	for i := range dogs {
		car.Id = 0
		car.Name = dogs[i].Name
		if _, err = engine.Insert(car); err != nil { // assumes: nothing needs the generated keys
			return err
		}
	}
	return nil
}

var _ = addXorm("xorm delete", 8, func(engine *xorm.Engine, dogs []xormdb.Dog) error {
	for _, d := range dogs {
		if _, err := engine.Where("dog_id = ?", d.Number).Delete(&xormdb.Toy{}); err != nil {
			return err
		}
	}
	return nil
})

var _ = addXorm("xorm update", 8, func(engine *xorm.Engine, dogs []xormdb.Dog) error {
	for _, d := range dogs {
		if _, err := engine.ID(d.Number).Cols("age").Update(&xormdb.Dog{Age: 4}); err != nil {
			return err
		}
	}
	return nil
})

var _ = add(harness.Case{Name: "GORM Gen"}, 7, 1, func(ctx context.Context, e *harness.Env, dogs []Dog) (bool, error) {
	q := query.Use(gormdb.Open(e))
	for _, d := range dogs {
		if err := deleteDog(ctx, q, d.ID); err != nil {
			return false, err
		}
	}
	return true, nil
})

func deleteDog(ctx context.Context, q *query.Query, id int64) error {
	dog := q.Dog
	info, err := dog.WithContext(ctx).Where(dog.ID.Eq(id)).Delete()
	if err != nil {
		return err
	}
	if info.RowsAffected != 1 {
		return fmt.Errorf("no dog id=%d", id)
	}
	return nil
}
