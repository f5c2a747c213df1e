// Package messages holds the cases for the key, list, chain and remedy that a message names.
package messages

import (
	"database/sql"
	"strings"

	sq "github.com/Masterminds/squirrel"
	"xorm.io/xorm"
)

type Dog struct {
	ID, OwnerID, KennelID int64
	Kind                  int
	Email                 string
}

func (d *Dog) Key() int64 { return d.ID }

type Bowl struct{ ID, DogID int64 }

type Filter struct {
	ID   *int64
	Name string
}

type Tag struct {
	Kind int
	ID   int64
}

var db *sql.DB

func owner(f *Filter) (name string) {
	query := sq.Select("name").From("owners")
	if f.ID != nil {
		query = query.Where(sq.Eq{"id": *f.ID})
	}
	if f.Name != "" {
		query = query.Where("name = ?", f.Name)
	}
	text, args, _ := query.ToSql()
	db.QueryRow(text, args...).Scan(&name)
	return name
}

func ownerOf(d *Dog) string { return owner(&Filter{ID: &d.OwnerID}) }

func label(t Tag) string {
	if t.Kind > 3 {
		return "stray"
	}
	return owner(&Filter{ID: &t.ID})
}

func byEmail(prefix int, email string) {
	println(prefix)
	db.QueryRow("SELECT id FROM dogs WHERE email = ?", strings.ToLower(email))
}

func byKey(d *Dog) { db.QueryRow("SELECT age FROM dogs WHERE id = ?", d.Key()) }

func describe(d *Dog) (string, error) { return d.Email, nil }

func byDescription(d *Dog) {
	text, _ := describe(d)
	db.QueryRow("SELECT id FROM dogs WHERE description = ?", text)
}

func ThroughHelpers(dogs []*Dog) {
	for _, d := range dogs {
		ownerOf(d)                              // want `keyed on d.OwnerID \(`
		owner(&Filter{ID: &d.OwnerID})          // want `keyed on d.OwnerID \(`
		label(Tag{Kind: d.Kind, ID: d.OwnerID}) // want `keyed on d.OwnerID \(`
		byEmail(d.Kind, d.Email)                // want `keyed on d.Email;`
		byKey(d)                                // want `keyed on d.Key\(\);`
		byDescription(d)                        // want `in one query;`
	}
}

func NotTheDestination(s *xorm.Session, kennel int64, dogs []Dog) {
	for _, d := range dogs {
		bowl := &Bowl{}
		s.Where("kennel_id = ? AND dog_id = ?", kennel, d.ID).Get(bowl) // want `keyed on d.ID \(In\)`
		s.Get(&Bowl{DogID: d.ID})                                       // want `keyed on d.ID \(In\)`
		s.Where("email = ?", d.Email).And("kind = ?", d.Kind).Get(&d)   // want `keyed on d.Email and d.Kind \(In\)`
	}
}
