// Package lab gives a program an empty schema, runs its set-up statements and returns a handle.
package lab

import (
	"database/sql"
	"encoding/json"
	"os"

	_ "github.com/go-sql-driver/mysql"
	_ "github.com/jackc/pgx/v5/stdlib"
)

const schema = "nplusonelint_cases"

func PostgresDSN() string { return os.Getenv("NPLUSONELINT_POSTGRES") + "&search_path=" + schema }

func Postgres(setup ...string) *sql.DB {
	return open("pgx", PostgresDSN(), append([]string{"DROP SCHEMA IF EXISTS " + schema + " CASCADE", "CREATE SCHEMA " + schema}, setup...))
}

func MySQL(setup ...string) *sql.DB {
	dsn := os.Getenv("NPLUSONELINT_MYSQL")
	open("mysql", dsn, []string{"DROP DATABASE IF EXISTS " + schema, "CREATE DATABASE " + schema})
	return open("mysql", dsn+schema, setup)
}

func open(driver, dsn string, setup []string) *sql.DB {
	db := Must(sql.Open(driver, dsn))
	for _, s := range setup {
		Must(db.Exec(s))
	}
	return db
}

func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// List hides the length of a list from the linter, which leaves a loop over a short, fixed list alone.
func List[T any](values ...T) (list []T) {
	if err := json.Unmarshal(Must(json.Marshal(values)), &list); err != nil {
		panic(err)
	}
	return list
}

// N hides a number in the same way.
func N(n int) int { return List(n)[0] }
