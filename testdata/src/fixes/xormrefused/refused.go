// Package xormrefused holds loops over xorm queries that must get no safe fix.
package xormrefused

import (
	"github.com/google/uuid"
	"xorm.io/xorm"

	"example.com/fixtures/fixes/xormdb"
)

type hooked struct{ Id int64 }

func (*hooked) AfterLoad() {}

type cascading struct {
	Id    int64
	Owner xormdb.Owner `xorm:"owner_id"`
}

// Its key is i_d or id, as the mapper has it.
type initialled struct{ ID int64 }

type keyless struct{ Name string }

type archived struct {
	Id      int64
	Deleted int64 `xorm:"deleted"`
}

type account struct {
	Id      int64
	Balance float64
}

func methods(engine *xorm.Engine, owners []xormdb.Owner, text string) {
	for _, o := range owners {
		var a, b, c, d, e, h, j, k, l, m []xormdb.Dog
		engine.Where("owner_id = ?", o.Id).ForUpdate().Find(&a)                                                                                  // refused: xorm-locks
		engine.Where("owner_id = ?", o.Id).Or("age = 1").Find(&b)                                                                                // refused: xorm-or
		engine.Where("owner_id = ?", o.Id).Distinct("age").Find(&c)                                                                              // refused: xorm-method
		engine.Where("owner_id = ?", o.Id).FindAndCount(&d)                                                                                      // refused: xorm-finisher
		engine.Where("owner_id = ?", o.Id).Limit(2).Find(&e)                                                                                     // refused: xorm-limit
		engine.Where("owner_id = ?", o.Id).Select(text).Find(&h)                                                                                 // refused: xorm-select-not-literal
		engine.Where("owner_id = ?", o.Id).Join("INNER", "(SELECT dog_id FROM toys ORDER BY random() LIMIT 1) t", "t.dog_id = dogs.id").Find(&j) // refused: xorm-join-of-subquery
		engine.Where("owner_id = ?", o.Id).Join("INNER", []string{text, "t"}, "t.dog_id = dogs.id").Find(&k)                                     // refused: xorm-join-of-subquery
		engine.Where("owner_id = ?", o.Id).Table(new(archived)).Find(&l)                                                                         // refused: xorm-table-of-other-model
		engine.Where("owner_id = ?", o.Id).Table(archived{}).Find(&m)                                                                            // refused: xorm-table-of-other-model
	}
}

func keys(engine *xorm.Engine, owners []xormdb.Owner) {
	for _, o := range owners {
		var a, b, c, d, e, j []xormdb.Dog
		var f []account
		var g, h, l, m xormdb.Dog
		var k keyless
		engine.Where(map[string]any{"owner_id": o.Id}).Find(&a)                // refused: orm-sql-not-constant
		engine.Where("owner_code = ?", o.Code).Find(&b)                        // refused: bykeys-text-key
		engine.Where("ownerId = ?", o.Id).Find(&c)                             // refused: xorm-quotes-change-column
		engine.Where("user = ?", o.Name).Find(&d)                              // refused: xorm-quotes-change-column
		engine.Where("owner_id = ?", o.Id).Omit("owner_id").Find(&e)           // refused: xorm-key-field-not-filled
		engine.Where("owner_id = ?", o.Id).Table(new(account)).Find(&f)        // refused: xorm-bean-chooses-columns
		engine.Where("owner_id = ?", o.Id).ID(1).Get(&g)                       // refused: xorm-id-is-not-the-key
		engine.Where("owner_id = ?", o.Id).ID(o.Id).Get(&h)                    // refused: xorm-id-and-other-key
		engine.ID(o.Id).Find(&j)                                               // refused: xorm-find-ignores-id
		engine.ID(o.Id).Get(&k)                                                // refused: xorm-id-without-primary-key
		engine.ID(o.Id).Join("INNER", "toys", "toys.dog_id = dogs.id").Get(&l) // refused: xorm-id-with-join
		engine.ID(o.Id).Cols("name, age").Get(&m)                              // refused: xorm-columns-not-literal
	}
}

func noMapper(db xorm.Interface, ids []int64) {
	for _, id := range ids {
		var a initialled
		db.ID(id).Get(&a) // refused: xorm-id-without-mapper
		var b []account
		db.Where("owner_id = ?", id).Find(&b) // refused: xorm-table-name-unknown
	}
}

func totals(engine *xorm.Engine, owners []xormdb.Owner) {
	for _, o := range owners {
		engine.Where("owner_id = ?", o.Id).Cols("age").Count(new(xormdb.Dog)) // refused: xorm-total-with-row-option
		engine.Where("owner_id = ?", o.Id).Sum(new(xormdb.Dog), "age * 7")    // refused: xorm-sum-of-expression
		engine.Where("owner_id = ?", o.Id).Table(new(archived)).Count()       // refused: xorm-total-of-soft-deleted
		engine.Where("owner_id = ?", o.Id).Count()                            // refused: xorm-total-without-table
		engine.Where("owner_id = ?", o.Id).SumInt(new(account), "balance")    // refused: xorm-integer-sum-of-fractions
		engine.Count(&o)                                                      // refused: xorm-total-bean-not-blank
	}
}

func uuidTotal(engine *xorm.Engine, ids []uuid.UUID) {
	for _, id := range ids {
		engine.Where("owner_uid = ?", id).Count(new(xormdb.Dog)) // refused: xorm-added-uuid
	}
}

func destinations(engine *xorm.Engine, owners []xormdb.Owner) {
	for _, o := range owners {
		var a []xormdb.Dog
		var b map[int64]xormdb.Dog
		var c []string
		var d hooked
		var e cascading
		var f []hooked
		engine.Where("owner_id = ?", o.Id).Find(&f)                              // refused: xorm-hooks-of-nested-row
		engine.Where("owner_id = ?", o.Id).Find(&a, &xormdb.Dog{Name: "Lassie"}) // refused: xorm-several-beans
		engine.Where("owner_id = ?", o.Id).Find(&b)                              // refused: xorm-destination-not-understood
		engine.Where("owner_id = ?", o.Id).Table("dogs").Cols("name").Find(&c)   // refused: xorm-model-not-understood
		engine.ID(o.Id).Get(&d)                                                  // refused: xorm-hooks
		engine.ID(o.Id).Get(&e)                                                  // refused: xorm-cascade
	}
}

func beans(engine *xorm.Engine, ids []int64) {
	var reused xormdb.Owner
	for _, id := range ids {
		engine.ID(id).Get(&reused) // refused: direct-destination-not-blank
		preset := xormdb.Owner{Name: "Adam"}
		engine.ID(id).Get(&preset) // refused: direct-destination-not-blank
	}
}

func presetKey(engine *xorm.Engine, ids []int64) {
	for _, id := range ids {
		o := new(xormdb.Owner)
		o.Id = id
		engine.Where("id = ?", id).Get(o) // refused: direct-miss-changes-destination
	}
}
