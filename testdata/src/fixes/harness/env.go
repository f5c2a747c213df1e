package harness

import (
	"context"
	"database/sql"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"sync/atomic"

	"github.com/go-sql-driver/mysql"
	_ "github.com/jackc/pgx/v5/stdlib"
	_ "modernc.org/sqlite"

	"github.com/nplusonelint/nplusonelint/querycount"
)

// An Env is what a case works on.
type Env struct {
	// DB has one connection, so rows that are left open block the next query.
	DB *sql.DB

	Dialect string // sqlite, postgres or mysql
	Driver  string // sqlite, pgx or mysql
	DSN     string

	counter querycount.Counter
	others  atomic.Int64
	created bool // the tables exist
}

// Count counts a statement that is not sent through DB.
func (e *Env) Count() { e.others.Add(1) }

func (e *Env) statements() int { return e.counter.Count() + int(e.others.Load()) }

func (e *Env) reset() {
	e.DB.SetMaxOpenConns(1)
	e.counter.Reset()
	e.others.Store(0)
}

// open makes a database for this process alone, so that programs can run side by side.
func open(ctx context.Context, dialect, server string) (e *Env, drop func(), err error) {
	e = &Env{Dialect: dialect, Driver: map[string]string{"sqlite": "sqlite", "postgres": "pgx", "mysql": "mysql"}[dialect]}
	var remove func()
	if dialect == "sqlite" {
		remove, err = e.createFile()
	} else {
		remove, err = e.createOnServer(ctx, server)
	}
	if err != nil {
		return nil, nil, err
	}
	if e.DB, err = e.counter.Open(e.Driver, e.DSN); err != nil {
		remove()
		return nil, nil, err
	}
	return e, func() {
		e.DB.Close()
		remove()
	}, nil
}

func (e *Env) createFile() (remove func(), err error) {
	dir, err := os.MkdirTemp("", "fixture")
	e.DSN = "file:" + filepath.Join(dir, "db") + "?_pragma=synchronous(off)&_pragma=journal_mode(memory)&_pragma=foreign_keys(1)"
	return func() { os.RemoveAll(dir) }, err
}

func (e *Env) createOnServer(ctx context.Context, server string) (remove func(), err error) {
	name, force := fmt.Sprintf("nplusonelint_%d", os.Getpid()), ""
	if e.Dialect == "postgres" {
		address, err := url.Parse(server)
		if err != nil {
			return nil, err
		}
		address.Path = "/" + name
		e.DSN, force = address.String(), " WITH (FORCE)"
	} else {
		config, err := mysql.ParseDSN(server)
		if err != nil {
			return nil, err
		}
		config.DBName, config.ParseTime = name, true
		e.DSN = config.FormatDSN()
	}
	admin, err := sql.Open(e.Driver, server)
	if err != nil {
		return nil, err
	}
	_, err = admin.ExecContext(ctx, "CREATE DATABASE "+name)
	return func() {
		admin.Exec("DROP DATABASE " + name + force)
		admin.Close()
	}, err
}
