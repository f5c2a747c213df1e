package sqltext

import (
	"slices"
	"strings"
)

// A Dialect is a database's kind of SQL, spelled as in the -dialect flag.
type Dialect string

// The dialects. Portable stands for any of them.
const (
	Portable Dialect = ""
	Postgres Dialect = "postgres"
	MySQL    Dialect = "mysql"
	SQLite   Dialect = "sqlite"
)

var drivers = map[Dialect][]string{
	Postgres: {"github.com/lib/pq", "github.com/jackc/pgx", "gorm.io/driver/postgres", "github.com/uptrace/bun/dialect/pgdialect"},
	MySQL:    {"github.com/go-sql-driver/mysql", "gorm.io/driver/mysql", "github.com/uptrace/bun/dialect/mysqldialect"},
	SQLite: {"modernc.org/sqlite", "github.com/mattn/go-sqlite3", "github.com/ncruces/go-sqlite3", "github.com/glebarez",
		"gorm.io/driver/sqlite", "github.com/uptrace/bun/dialect/sqlitedialect"},
}

// InferDialect returns the override if there is one, and otherwise the only dialect that has a driver
// among the import paths and takes the statement's placeholders. The statement is the text that the
// driver receives, or "" if a library rewrites its placeholders.
func InferDialect(override string, imports []string, sql string) Dialect {
	if override != "" {
		return Dialect(override)
	}
	var excluded Dialect
	for _, t := range lex(sql) {
		if t.kind == placeholder && t.name == "?" {
			excluded = Postgres
		} else if t.kind == placeholder {
			excluded = MySQL // SQLite takes $1 too
		}
	}
	var found []Dialect
	for dialect, roots := range drivers {
		imported := slices.ContainsFunc(imports, func(path string) bool {
			return slices.ContainsFunc(roots, func(root string) bool { return strings.HasPrefix(path+"/", root+"/") })
		})
		if imported && dialect != excluded {
			found = append(found, dialect)
		}
	}
	if len(found) != 1 {
		return Portable
	}
	return found[0]
}
