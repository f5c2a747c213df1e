// Package hoistrefused holds invariant reads that must keep running.
package hoistrefused

import (
	"context"
	"database/sql"
	"fmt"
	"time"

	"gorm.io/gorm"

	"example.com/fixtures/fixes/review/store"
	"example.com/fixtures/libraries/ent/ent"
)

type Dog struct{ ID int }

var calls int

func counted(db *sql.DB) (n int, err error) {
	calls++
	err = db.QueryRow("SELECT COUNT(*) FROM cars").Scan(&n)
	return n, err
}

func helperCounts(db *sql.DB, dogs []Dog) {
	for _, d := range dogs {
		n, _ := counted(db) // refused: once-does-more
		fmt.Println(d, n)
	}
}

func otherPackage(ctx context.Context, s *store.Store, dogs []Dog) {
	for _, d := range dogs {
		o, _ := s.GetOwner(ctx, 1) // refused: once-helper-unseen
		fmt.Println(d, o)
	}
}

func writes(db *sql.DB, dogs []Dog) {
	for _, d := range dogs {
		var n int
		db.QueryRow("SELECT COUNT(*) FROM cars").Scan(&n) // refused: loop-writes
		db.Exec("DELETE FROM dogs WHERE id = ?", d.ID)    //nolint:nplusonelint // a trigger may touch cars
	}
}

func locks(tx *sql.Tx, dogs []Dog) {
	for _, d := range dogs {
		var n int
		tx.QueryRow("SELECT id FROM cars WHERE built < now()").Scan(&n) // refused: once-volatile
		fmt.Println(d, n)
	}
}

func polls(db *sql.DB, dogs []Dog) {
	for _, d := range dogs {
		var n int
		db.QueryRow("SELECT COUNT(*) FROM cars").Scan(&n) // refused: loop-waits
		fmt.Println(d, n)
		time.Sleep(time.Second)
	}
}

type garage struct {
	db    *sql.DB
	floor int
}

func (g *garage) count() (n int, err error) {
	err = g.db.QueryRow("SELECT COUNT(*) FROM cars WHERE floor = ?", g.floor).Scan(&n)
	return n, err
}

func helperInputChanges(g, same *garage, dogs []Dog) {
	for _, d := range dogs {
		n, _ := g.count() // refused: input-incremented
		fmt.Println(d, n)
		same.floor++
	}
}

func feedsItself(g, same *garage, dogs []Dog) (err error) {
	for range dogs {
		if same.floor, err = g.count(); err != nil { // refused: input-assigned
			return err
		}
	}
	return nil
}

func printsRows(db *sql.DB, dogs []Dog) {
	for _, d := range dogs {
		rows, _ := db.Query("SELECT id FROM cars") // refused: once-rows-stay-open
		for rows.Next() {
			fmt.Println(d)
		}
	}
}

func keepsOldValue(db *sql.DB, dogs []Dog) {
	n := 1
	for _, d := range dogs {
		db.QueryRow("SELECT id FROM cars").Scan(&n) // refused: once-destination-reused
		fmt.Println(d, n)
	}
}

func keepsEntities(ctx context.Context, client *ent.Client, dogs []Dog) map[Dog]*ent.Car {
	cars := map[Dog]*ent.Car{}
	for _, d := range dogs {
		car := client.Car.Query().FirstX(ctx) // refused: once-result-shared
		cars[d] = car
	}
	return cars
}

type Car struct{ ID int }

func (*Car) AfterFind(*gorm.DB) error {
	calls++
	return nil
}

func hooked(db *gorm.DB, dogs []Dog) {
	for _, d := range dogs {
		var cars []Car
		db.Find(&cars) // refused: once-hooks
		fmt.Println(d, cars)
	}
}

func chained(db *gorm.DB, dogs []Dog) {
	query := db.Table("cars").Where("id > 1")
	for _, d := range dogs {
		var n int64
		query.Count(&n) // refused: once-shared-chain
		fmt.Println(d, n)
	}
}

func count(db *sql.DB) (n int) {
	db.QueryRow("SELECT COUNT(*) FROM cars").Scan(&n)
	return n
}

func sometimes(db *sql.DB, dogs []Dog) {
	for _, d := range dogs {
		fmt.Println(d.ID > 1 && count(db) > 0) // refused: once-short-circuited
	}
}
