package hazards

import (
	"context"
	"database/sql"

	entsql "entgo.io/ent/dialect/sql"
	"github.com/Masterminds/squirrel"
	"github.com/uptrace/bun"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"xorm.io/xorm"

	"example.com/fixtures/fixes/hazards/other"
	"example.com/fixtures/libraries/ent/ent"
)

type Owner struct{ ID int }

func callsFunction(db *sql.DB, ids []int) {
	for _, id := range ids {
		db.QueryRow("SELECT take_one(?)", id) //nolint:nplusonelint
		names = append(names, nameOf(db, id)) // refused: loop-selects-with-effects
	}
}

func takesNextValue(db *sql.DB, ids []int) {
	for _, id := range ids {
		db.QueryRow("SELECT NEXT VALUE FOR tickets") //nolint:nplusonelint
		names = append(names, nameOf(db, id))        // refused: loop-selects-with-effects
	}
}

func sendsTwoStatements(db *sql.DB, ids []int) {
	for _, id := range ids {
		db.QueryRow("SELECT 1; DELETE FROM owners") //nolint:nplusonelint
		names = append(names, nameOf(db, id))       // refused: loop-selects-with-effects
	}
}

func callsBuiltins(db *sql.DB, ids []int) {
	for _, id := range ids {
		db.QueryRow("SELECT date_trunc('day', now()), COUNT(*) FILTER (WHERE id IN (?)) FROM dogs", id) //nolint:nplusonelint
		names = append(names, nameOf(db, id))                                                           // refused: none
	}
}

func gormCallsFunction(db *sql.DB, ids []int, g *gorm.DB) {
	for _, id := range ids {
		g.Select("take_one(id)").Find(&[]Owner{}) //nolint:nplusonelint
		names = append(names, nameOf(db, id))     // refused: loop-selects-with-effects
	}
}

func gormSendsNameThatLooksLikeCall(db *sql.DB, ids []int, g *gorm.DB) {
	for _, id := range ids {
		g.Where("name = ?", "take_one(id)").Find(&[]Owner{}) //nolint:nplusonelint
		names = append(names, nameOf(db, id))                // refused: none
	}
}

func sendsUnknownText(db *sql.DB, ids []int, text string) {
	for _, id := range ids {
		db.QueryRow(text, id)                 //nolint:nplusonelint
		names = append(names, nameOf(db, id)) // refused: loop-sends-unknown-sql
	}
}

func gormScansUnknownText(db *sql.DB, ids []int, g *gorm.DB, text string) {
	for _, id := range ids {
		g.Raw(text, id).Scan(&[]Owner{})      //nolint:nplusonelint
		names = append(names, nameOf(db, id)) // refused: loop-sends-unknown-sql
	}
}

func locksRow(db *sql.DB, ids []int) {
	for _, id := range ids {
		db.QueryRow("SELECT id FROM dogs WHERE id = ? FOR UPDATE", id) //nolint:nplusonelint
		names = append(names, nameOf(db, id))                          // refused: loop-locks-rows
	}
}

func locksRowElsewhere(db *sql.DB, ids []int) {
	for _, id := range ids {
		other.LockRow(id)                     //nolint:nplusonelint
		names = append(names, nameOf(db, id)) // refused: loop-locks-rows
	}
}

func takesNamedLock(db *sql.DB, ids []int) {
	for _, id := range ids {
		db.QueryRow("SELECT pg_advisory_xact_lock(?)", id) //nolint:nplusonelint
		names = append(names, nameOf(db, id))              // refused: loop-locks-rows
	}
}

var lockClause = " FOR SHARE"

func locksBySuffix(db *sql.DB, ids []int) {
	for _, id := range ids {
		db.QueryRow("SELECT id FROM dogs WHERE id = ?"+lockClause, id) //nolint:nplusonelint
		names = append(names, nameOf(db, id))                          // refused: loop-locks-rows
	}
}

func dogQuery(lock bool) string {
	query := "SELECT id FROM dogs WHERE id = ?"
	if lock {
		query += " FOR UPDATE"
	}
	return query
}

func locksIfAsked(db *sql.DB, ids []int) {
	for _, id := range ids {
		db.QueryRow(dogQuery(id > 0), id)     //nolint:nplusonelint
		names = append(names, nameOf(db, id)) // refused: loop-locks-rows
	}
}

func gormLocks(db *sql.DB, ids []int, g *gorm.DB) {
	for _, id := range ids {
		g.Clauses(clause.Locking{Strength: "UPDATE"}).First(&Owner{}, id) //nolint:nplusonelint
		names = append(names, nameOf(db, id))                             // refused: loop-locks-rows
	}
}

func gormLocksBySession(db *sql.DB, ids []int, g *gorm.DB) {
	locking := g.Clauses(clause.Locking{Strength: "UPDATE"}).Session(&gorm.Session{})
	for _, id := range ids {
		locking.First(&Owner{}, id)           //nolint:nplusonelint
		names = append(names, nameOf(db, id)) // refused: loop-locks-rows
	}
}

func forUpdate(g *gorm.DB) *gorm.DB { return g.Clauses(clause.Locking{Strength: "UPDATE"}) }

func gormLocksByScope(db *sql.DB, ids []int, g *gorm.DB) {
	for _, id := range ids {
		g.Scopes(forUpdate).First(&Owner{}, id) //nolint:nplusonelint
		names = append(names, nameOf(db, id))   // refused: loop-locks-rows
	}
}

func bunLocks(db *sql.DB, ids []int, ctx context.Context, b bun.Tx) {
	for _, id := range ids {
		b.NewSelect().Model(&Owner{}).For("UPDATE").Scan(ctx) //nolint:nplusonelint
		names = append(names, nameOf(db, id))                 // refused: loop-locks-rows
	}
}

func xormLocks(db *sql.DB, ids []int, s *xorm.Session) {
	for _, id := range ids {
		s.ID(id).ForUpdate().Get(&Owner{})    //nolint:nplusonelint
		names = append(names, nameOf(db, id)) // refused: loop-locks-rows
	}
}

func entLocks(db *sql.DB, ids []int, ctx context.Context, tx *ent.Tx) {
	for _, id := range ids {
		tx.Dog.Query().Where(func(s *entsql.Selector) { s.ForUpdate() }).FirstX(ctx) //nolint:nplusonelint
		names = append(names, nameOf(db, id))                                        // refused: loop-locks-rows
	}
}

func squirrelLocks(db *sql.DB, ids []int) {
	for _, id := range ids {
		squirrel.Select("id").From("dogs").Suffix("FOR UPDATE").RunWith(db).QueryRow() //nolint:nplusonelint
		names = append(names, nameOf(db, id))                                          // refused: loop-locks-rows
	}
}

func callsFunctionByName(db *sql.DB, ids []int, name string) {
	for _, id := range ids {
		db.QueryRow("SELECT " + name + "(1)") //nolint:nplusonelint
		names = append(names, nameOf(db, id)) // refused: loop-selects-with-effects
	}
}

func callsFunctionAfterDistinctOn(db *sql.DB, ids []int) {
	for _, id := range ids {
		db.QueryRow("SELECT DISTINCT ON (age) charge(id) FROM owners") //nolint:nplusonelint
		names = append(names, nameOf(db, id))                          // refused: loop-selects-with-effects
	}
}

func speaksOfUpdate(db *sql.DB, ids []int) {
	for _, id := range ids {
		names = append(names, names[0]+" is due for update")
		names = append(names, nameOf(db, id)) // refused: none
	}
}

func deletesInWith(db *sql.DB, ids []int, b *bun.DB) {
	gone := b.NewDelete().Table("owners").Where("due = 0").Returning("id")
	for _, id := range ids {
		b.NewSelect().With("gone", gone).Table("gone").Count(context.TODO()) //nolint:nplusonelint
		names = append(names, nameOf(db, id))                                // refused: loop-writes
	}
}
