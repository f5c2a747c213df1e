package directives

import (
	"database/sql"
	"fmt"
)

const remove = "DELETE FROM dogs WHERE id = ?"

//nolint:nplusonelint // both are in use
func nested(db *sql.DB, ids []int) {
	for _, id := range ids {
		db.Exec(remove, id) //nolint:nplusonelint
	}
}

func idle(db *sql.DB, ids []int) {
	db.Exec(remove, 1) //nolint:errcheck,nplusonelint // want `directive: .*nothing to suppress`
	//lint:ignore nplusonelint few // want `directive: .*nothing to suppress`
	for _, id := range ids {
		fmt.Println(id)
	}
	//nolint:nplusonelint // covers a blank line // want `directive: .*nothing to suppress`

	db.Exec(remove, 2) //nolint
	db.Exec(remove, 3) //nolint:all
	db.Exec(remove, 4) //nolint:nplusonelint,nolintlint
	db.Exec(remove, 5) //nolint:nplusonelint // only after a batch has failed
	db.Exec(remove, 6) //nolint:nplusonelint // only for a key that the batch did not find
	db.Exec(remove, 7) //nolint:nplusonelint // the batch failed: each key gets its own error
}

type namer interface{ Name(id int) string }

func name(n namer, id int) string { return n.Name(id) }

// Only a view of the whole module shows that these lead to no query.
func outOfView(db *sql.DB, n namer, visit func(int), ids []int) {
	for _, id := range ids {
		n.Name(id)  //nolint:nplusonelint // want linked `directive: .*nothing to suppress`
		visit(id)   //nolint:nplusonelint // want linked `directive: .*nothing to suppress`
		name(n, id) //nolint:nplusonelint // want linked `directive: .*nothing to suppress`
	}
	for _, id := range []int{1, 2} {
		db.Exec(remove, id) //nolint:nplusonelint // want linked `directive: .*nothing to suppress`
	}
}
