package writesrefused

import (
	"context"
	"fmt"

	"gorm.io/gorm"
	"xorm.io/xorm"

	"example.com/fixtures/libraries/gormgen/query"
)

type Car struct {
	Id   int64
	Name string
}

type Hooked struct{ Id int64 }

func (*Hooked) BeforeInsert() {}

func expression(db *gorm.DB, ids []int64) error {
	for _, id := range ids {
		if err := db.Model(&Car{}).Where("id = ?", id).Update("n", gorm.Expr("n + 1")).Error; err != nil { // refused: gorm-argument-not-plain
			return err
		}
	}
	return nil
}

func ownValues(db *gorm.DB, ids []int64) error {
	for _, id := range ids {
		if err := db.Model(&Car{}).Where("id = 1").Update("n", id).Error; err != nil { // refused: gorm-other-argument-varies
			return err
		}
	}
	return nil
}

func noKey(db *gorm.DB, ids []int64) error {
	for _, id := range ids {
		fmt.Println(id)
		if err := db.Where("id = 1").Delete(&Car{}).Error; err != nil { // refused: gorm-write-no-key
			return err
		}
	}
	return nil
}

func partlyFilled(db *gorm.DB, ids []int64) error {
	for _, id := range ids {
		if err := db.Delete(&Car{Id: id, Name: "van"}).Error; err != nil { // refused: gorm-write-row-not-key
			return err
		}
	}
	return nil
}

func setsSessionUp(x *xorm.Session, ids []int64) error {
	for _, id := range ids {
		x.Omit("name")
		if _, err := x.Insert(&Car{Id: id}); err != nil { // refused: write-loop-uses-handle
			return err
		}
	}
	return nil
}

func insertsMap(x *xorm.Engine, ids []int64) error {
	for _, id := range ids {
		if _, err := x.Table("cars").Insert(map[string]any{"id": id}); err != nil { // refused: xorm-write-model-unknown
			return err
		}
	}
	return nil
}

func insertsHooked(x *xorm.Engine, ids []int64) error {
	for _, id := range ids {
		if _, err := x.Insert(&Hooked{Id: id}); err != nil { // refused: xorm-write-hook
			return err
		}
	}
	return nil
}

func increments(x *xorm.Engine, ids []int64) error {
	for _, id := range ids {
		if _, err := x.ID(id).Incr("n").Update(&Car{}); err != nil { // refused: xorm-write-step-unknown
			return err
		}
	}
	return nil
}

func byBean(x *xorm.Engine, ids []int64) error {
	for _, id := range ids {
		if _, err := x.Delete(&Car{Id: id}); err != nil { // refused: xorm-write-bean-varies
			return err
		}
	}
	return nil
}

func byOrder(x *xorm.Engine, ids []int64) error {
	for _, id := range ids {
		if _, err := x.Where("id < ?", id).Delete(&Car{}); err != nil { // refused: xorm-write-key-not-equated
			return err
		}
	}
	return nil
}

func needsKeys(x *xorm.Engine, cars []*Car) (int64, error) {
	for _, car := range cars {
		if _, err := x.Insert(car); err != nil { // refused: write-key-read-later
			return 0, err
		}
	}
	return cars[0].Id, nil
}

func byAge(ctx context.Context, q *query.Query, ages []int32) error {
	for _, age := range ages {
		if _, err := q.Dog.WithContext(ctx).Where(q.Dog.Age.Lt(age)).Delete(); err != nil { // refused: gen-delete-not-by-key
			return err
		}
	}
	return nil
}

func saves(db *gorm.DB, cars []*Car) error {
	for _, car := range cars {
		if err := db.Save(car).Error; err != nil { // refused: write-has-no-rewrite
			return err
		}
	}
	return nil
}
