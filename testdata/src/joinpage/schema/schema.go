// Package schema has tables whose names say "many" and whose definitions say "one".
package schema

import "database/sql"

const tables = `
CREATE TABLE desks (id int PRIMARY KEY, clerk_id int NOT NULL UNIQUE REFERENCES clerks (id));
CREATE TABLE lockers (clerk_id int, PRIMARY KEY (clerk_id));
CREATE TABLE badges (id int PRIMARY KEY, clerk_id int);
CREATE UNIQUE INDEX one_badge ON badges (clerk_id);
CREATE TABLE shifts (clerk_id int, day date, UNIQUE (clerk_id, day));
CREATE INDEX by_clerk ON shifts (clerk_id)`

func pages(db *sql.DB) {
	db.Query("SELECT c.* FROM clerks c JOIN desks x ON x.clerk_id = c.id LIMIT 9")
	db.Query("SELECT c.* FROM clerks c JOIN lockers x ON x.clerk_id = c.id LIMIT 9")
	db.Query("SELECT c.* FROM clerks c JOIN badges x ON x.clerk_id = c.id LIMIT 9")
	db.Query("SELECT c.* FROM clerks c JOIN shifts x ON x.clerk_id = c.id LIMIT 9") // want `joinpage`
}
