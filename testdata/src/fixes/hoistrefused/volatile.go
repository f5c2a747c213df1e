package hoistrefused

import (
	"bufio"
	"context"
	"database/sql"
	"fmt"
	"iter"
	"maps"

	entsql "entgo.io/ent/dialect/sql"
	"github.com/uptrace/bun"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"xorm.io/xorm"

	"example.com/fixtures/libraries/ent/ent"
)

const countCars = "SELECT COUNT(*) FROM cars"

func servesConnection(db *sql.DB, lines *bufio.Scanner) {
	for lines.Scan() {
		var n int
		db.QueryRow(countCars).Scan(&n) // refused: once-loop-is-open-ended
		fmt.Println(n)
	}
}

func countsWhileThereIsInput(db *sql.DB, lines *bufio.Scanner) {
	for i := 0; lines.Scan(); i++ {
		var n int
		db.QueryRow(countCars).Scan(&n) // refused: once-loop-is-open-ended
		fmt.Println(n)
	}
}

func ServesIterator(db *sql.DB, messages iter.Seq[string]) {
	for range messages {
		var n int
		db.QueryRow(countCars).Scan(&n) // refused: once-ranges-over-stream
		fmt.Println(n)
	}
}

func walksKeys(db *sql.DB, dogs map[int]Dog) {
	for range maps.Keys(dogs) {
		var n int
		db.QueryRow(countCars).Scan(&n) // refused: none
		fmt.Println(n)
	}
}

func counts(db *sql.DB, dogs []Dog) {
	for i := len(dogs); i > 0; i-- {
		var n int
		db.QueryRow(countCars).Scan(&n) // refused: none
		fmt.Println(n)
	}
}

func takesSample(db *sql.DB, dogs []Dog) {
	for range dogs {
		var n int
		db.QueryRow("SELECT id FROM dogs TABLESAMPLE BERNOULLI (2)").Scan(&n) // refused: once-volatile
		fmt.Println(n)
	}
}

func readsClock(db *sql.DB, dogs []Dog) {
	for range dogs {
		var n int
		db.QueryRow("SELECT id FROM dogs WHERE born < LOCALTIMESTAMP").Scan(&n) // refused: once-volatile
		fmt.Println(n)
	}
}

func readsServerState(db *sql.DB, dogs []Dog) {
	for range dogs {
		var n int
		db.QueryRow("SELECT COUNT(*) FROM pg_stat_activity").Scan(&n) // refused: once-volatile
		fmt.Println(n)
	}
}

func takesNextValue(db *sql.DB, dogs []Dog) {
	for range dogs {
		var n int
		db.QueryRow("SELECT NEXT VALUE FOR tickets").Scan(&n) // refused: loop-selects-with-effects
		fmt.Println(n)
	}
}

func OrdersByUnknownText(db *gorm.DB, order string, dogs []Dog) {
	for range dogs {
		var d Dog
		db.Order(order).Take(&d) // refused: once-volatile
		fmt.Println(d)
	}
}

func ordersByExpression(db *gorm.DB, dogs []Dog) {
	for range dogs {
		var d Dog
		db.Order(clause.Expr{SQL: "RAND()"}).Take(&d) // refused: once-volatile
		fmt.Println(d)
	}
}

func OrdersByClause(db *gorm.DB, order clause.OrderBy, dogs []Dog) {
	for range dogs {
		var d Dog
		db.Clauses(order).Take(&d) // refused: once-clause-from-outside
		fmt.Println(d)
	}
}

func entOrdersByChance(ctx context.Context, client *ent.Client, dogs []Dog) {
	for range dogs {
		id, _ := client.Dog.Query().Order(entsql.OrderByRand()).FirstID(ctx) // refused: once-volatile
		fmt.Println(id)
	}
}

func bunOrdersByChance(ctx context.Context, db *bun.DB, dogs []Dog) {
	for range dogs {
		var d Dog
		db.NewSelect().Model(&d).OrderExpr("random()").Limit(1).Scan(ctx) // refused: once-volatile
		fmt.Println(d)
	}
}

func xormOrdersByChance(e *xorm.Engine, dogs []Dog) {
	for range dogs {
		var d Dog
		e.OrderBy("rand()").Get(&d) // refused: once-volatile
		fmt.Println(d)
	}
}
