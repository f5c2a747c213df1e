package main

import (
	"context"
	"database/sql"
	"database/sql/driver"

	"github.com/jmoiron/sqlx"
	_ "modernc.org/sqlite"
)

// An env is what a case works on.
type env struct {
	db   *sql.DB
	dbx  *sqlx.DB
	dogs []Dog

	driver     driver.Driver
	dsn        string
	statements int
}

func open(name, dsn string) (*env, error) {
	plain, err := sql.Open(name, dsn)
	if err != nil {
		return nil, err
	}
	defer plain.Close()
	e := &env{driver: plain.Driver(), dsn: dsn}
	e.db = sql.OpenDB(e)
	e.db.SetMaxOpenConns(1) // rows that a loader left open would block the next query
	e.dbx = sqlx.NewDb(e.db, name)
	return e, nil
}

func (e *env) Driver() driver.Driver { return e.driver }

func (e *env) Connect(context.Context) (driver.Conn, error) {
	conn, err := e.driver.Open(e.dsn)
	return countingConn{conn, e}, err
}

// A countingConn hides the driver's optional methods, so every statement passes through Prepare.
type countingConn struct {
	driver.Conn
	env *env
}

func (c countingConn) Prepare(query string) (driver.Stmt, error) {
	c.env.statements++
	return c.Conn.Prepare(query)
}
