package main

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"strings"
)

type Owner struct {
	ID    int64   `db:"id"`
	Name  string  `db:"name"`
	Nick  *string `db:"nick"`
	Photo []byte  `db:"photo"`
}

type Dog struct {
	ID      int64
	Name    string
	OwnerID sql.NullInt64
}

// A dataSet holds rows as SQL tuples.
type dataSet struct {
	name         string
	owners, dogs []string
	huge         bool
}

func dataSets() []dataSet {
	owners := []string{"(1, 'Adam', 'Ad', 'a')", "(2, 'Charlie', NULL, NULL)", "(3, 'Joe', NULL, '')", "(4, 'Mike', 'Mi', 'm')"}
	dogs := []string{"(1, 'Alan', 1)", "(2, 'Beastie', 1)", "(3, 'Cessna', 1)", "(4, 'Rex', 3)", "(5, 'Lassie', 3)", "(6, 'Dunco', 4)", "(7, 'Goro', NULL)"}
	nameless := append(slices.Clone(owners), "(5, NULL, NULL, NULL)") // fails to scan
	return []dataSet{
		{name: "empty"},
		{name: "scenario", owners: owners, dogs: dogs},
		{name: "missing before unreadable", owners: nameless, dogs: []string{"(1, 'Alan', 1)", "(2, 'Stray', 9)", "(3, 'Rex', 5)"}},
		{name: "unreadable before missing", owners: nameless, dogs: []string{"(1, 'Alan', 1)", "(2, 'Rex', 5)", "(3, 'Stray', 9)"}},
		generate("1,000 parents", 1000, false),
		generate("past the ceiling", 33000, true),
	}
}

func generate(name string, n int, huge bool) dataSet {
	data := dataSet{name: name, huge: huge}
	for i := 1; i <= n; i++ {
		data.owners = append(data.owners, fmt.Sprintf("(%d, 'owner %[1]d', 'nick', 'photo')", i))
		data.dogs = append(data.dogs, fmt.Sprintf("(%d, 'dog %[1]d', %d)", i, n+1-i))
	}
	return data
}

func (d dataSet) install(ctx context.Context, db *sql.DB) error {
	script := []string{
		"DROP TABLE IF EXISTS owners",
		"DROP TABLE IF EXISTS dogs",
		"CREATE TABLE owners (id INTEGER PRIMARY KEY, name TEXT, nick TEXT, photo TEXT)",
		"CREATE TABLE dogs (id INTEGER PRIMARY KEY, name TEXT, owner_id INTEGER)",
	}
	for table, rows := range map[string][]string{"owners": d.owners, "dogs": d.dogs} {
		if len(rows) > 0 {
			script = append(script, "INSERT INTO "+table+" VALUES "+strings.Join(rows, ", "))
		}
	}
	for _, statement := range script {
		if _, err := db.ExecContext(ctx, statement); err != nil { //nolint:nplusonelint
			return err
		}
	}
	return nil
}

func allDogs(ctx context.Context, db *sql.DB) ([]Dog, error) {
	rows, err := db.QueryContext(ctx, "SELECT id, name, owner_id FROM dogs ORDER BY id")
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var dogs []Dog
	for rows.Next() {
		var d Dog
		if err := rows.Scan(&d.ID, &d.Name, &d.OwnerID); err != nil {
			return nil, err
		}
		dogs = append(dogs, d)
	}
	return dogs, rows.Err()
}

// ownerIDsOf leaves out the dogs with no owner.
func ownerIDsOf(dogs []Dog) []int64 {
	var ids []int64
	for _, d := range dogs {
		if d.OwnerID.Valid {
			ids = append(ids, d.OwnerID.Int64)
		}
	}
	return ids
}
