package refused

import (
	"database/sql"
	"os"
	"strconv"

	"github.com/google/uuid"

	"example.com/fixtures/fixes/refused/elsewhere"
)

func skipsRows(db *sql.DB, ids []int64) {
	for _, id := range ids {
		var name string
		_ = db.QueryRow("SELECT name FROM dogs WHERE owner_id = ? LIMIT 1 OFFSET 1", id).Scan(&name) // refused: sql-skips-rows
	}
}

func nameUnder(db *sql.DB, boss, id int64) (name string, err error) {
	err = db.QueryRow(byID+" AND boss = ?", id, boss).Scan(&name)
	return name, err
}

func argumentFromCall(db *sql.DB, ids []int64, d *Dog) {
	for _, id := range ids {
		_, _ = nameUnder(db, ownerOf(d), id) // refused: argument-not-ahead
	}
}

func keyUsesVariableOfOtherModule(db *sql.DB, ids []int) {
	for _, id := range ids {
		elsewhere.NextTenant()
		var name string
		_ = db.QueryRow(byID, id+len(os.Args)).Scan(&name) // refused: foreign-variable-may-change
	}
}

func methodOfOtherModuleSetsKey(db *sql.DB, ids []*uuid.NullUUID, text []byte) {
	for _, id := range ids {
		_ = id.UnmarshalJSON(text)
		var name string
		_ = db.QueryRow(byID, id.UUID).Scan(&name) // refused: receiver-reaches-input
	}
}

func countedName(d *Dog) string {
	lookups++
	return d.Name
}

func parsesResultOfCall(db *sql.DB, dogs []*Dog) {
	for _, d := range dogs {
		id, _ := strconv.Atoi(countedName(d))
		var name string
		_ = db.QueryRow(byID, id).Scan(&name) // refused: replay-not-ahead
	}
}

func nameAt(db *sql.DB, id *int64) (name string, err error) {
	err = db.QueryRow(byID, *id).Scan(&name)
	return name, err
}

func keyTravelsInVariable(db *sql.DB, ids []int64) {
	var key int64
	for _, id := range ids {
		key = id
		_, _ = nameAt(db, &key) // refused: call-gets-no-element
	}
}
