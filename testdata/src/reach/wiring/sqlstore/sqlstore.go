// Package sqlstore holds the implementations that query.
package sqlstore

import "database/sql"

type Store struct{ DB *sql.DB }

func (s *Store) Owner(id int) (name string, err error) {
	err = s.DB.QueryRow("SELECT name FROM owners WHERE id = ?", id).Scan(&name)
	return name, err
}

func (s *Store) Rename(id int, name string) error {
	_, err := s.DB.Exec("UPDATE owners SET name = ? WHERE id = ?", name, id)
	return err
}

// Price fits domain.Prices, but the program wires the table in memory instead.
func (s *Store) Price(kind string) (price int) {
	s.DB.QueryRow("SELECT fee FROM prices WHERE name = ?", kind).Scan(&price)
	return price
}

func (s *Store) Colour(id int) string {
	name, _ := s.Owner(id)
	return name
}

func (s *Store) Start() { s.DB.Exec("INSERT INTO starts DEFAULT VALUES") }

type Table[T any] struct{ DB *sql.DB }

func (t Table[T]) Find(id int) (value T, err error) {
	err = t.DB.QueryRow("SELECT value FROM things WHERE id = ?", id).Scan(&value)
	return value, err
}

type Breeds struct{ db *sql.DB }

func NewBreeds(db *sql.DB) *Breeds { return &Breeds{db} }

func (b *Breeds) Breed(id int) (name string) {
	b.db.QueryRow("SELECT name FROM breeds WHERE id = ?", id).Scan(&name)
	return name
}

type Log struct{ DB *sql.DB }

func (l Log) Write(line []byte) (int, error) {
	_, err := l.DB.Exec("INSERT INTO log VALUES (?)", line)
	return len(line), err
}

func (l Log) Error() string {
	l.DB.QueryRow("SELECT message FROM errors")
	return ""
}
