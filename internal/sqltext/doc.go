// Package sqltext reads the shape of SQL statements for PostgreSQL, MySQL and SQLite.
//
// VerbOf and Tables make the best of any text. ParseSelect serves rewrites, so it rejects
// whatever it cannot read with certainty. ParseKeyed and Keyed.Many turn a statement that reads by
// one key into one that reads by many.
//
// The lexer is our own because the dialect of a statement is seldom known.
// github.com/DataDog/go-sqllexer must be told it: otherwise backticks are unknown tokens, and it
// guesses where a string with a backslash ends. It also gives no offsets, reads `?` as an
// operator, and stops at the byte that stands for a Hole. This lexer reads what the dialects have
// in common and marks each place where they disagree.
package sqltext
