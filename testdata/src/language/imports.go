package language

import (
	. "database/sql"
	lists "slices"

	sql "example.com/fixtures/language/store"
)

func dotAndRenamedImports(db *DB, ids []int) {
	for _, id := range ids {
		db.Exec(remove, id)     // want `loopwrite:`
		sql.One[string](db, id) // want `loopquery:`
	}
	for chunk := range lists.Chunk(ids, 100) {
		db.Exec("DELETE FROM dogs WHERE id = ANY($1)", chunk)
	}
}
