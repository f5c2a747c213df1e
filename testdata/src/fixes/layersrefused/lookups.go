package layersrefused

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log"
	"time"

	"github.com/jmoiron/sqlx"
	"github.com/redis/go-redis/v9"
	"gorm.io/gorm"
)

const nameByID = "SELECT name FROM owners WHERE id = ?"

func inSwitchHeader(db *sql.DB, dogs []Dog) {
	for _, d := range dogs {
		var name string
		switch err := db.QueryRow(nameByID, d.OwnerID).Scan(&name); err { // refused: lookup-has-no-place
		case nil:
			use(name)
		}
	}
}

func workBetweenQueryAndScan(db *sql.DB, dogs []Dog) {
	for _, d := range dogs {
		row := db.QueryRow(nameByID, d.OwnerID) // refused: lookup-statement-within-query
		log.Print(d.Name)
		var name string
		use(row.Scan(&name))
	}
}

func resultHidesKey(s owners, dogs []Dog) {
	for _, d := range dogs {
		d, err := s.plain(d.OwnerID) // refused: lookup-target-is-input
		use2(d, err)
	}
}

func errorIntoField(db *sql.DB, dogs []Dog) {
	for _, d := range dogs {
		var name string
		d.Err = db.QueryRow(nameByID, d.OwnerID).Scan(&name) // refused: lookup-error-into-field
	}
}

func countsAffectedRows(db *gorm.DB, ids []int64) (n int64) {
	for _, id := range ids {
		var dogs []Dog
		result := db.Where("owner_id = ?", id).Find(&dogs) // refused: lookup-result-used
		n += result.RowsAffected
	}
	return n
}

type profile struct{ settings map[string]any }

func (s *store) profile(id int64) (profile, error) {
	o, err := s.owner(id)
	if err != nil {
		return profile{}, err
	}
	return profile{map[string]any{"name": o.Name}}, nil
}

type profiles interface {
	profile(id int64) (profile, error)
}

var _ profiles = &store{}

func changesSharedResult(s profiles, dogs []Dog) error {
	for _, d := range dogs {
		p, err := s.profile(d.OwnerID) // refused: lookup-result-shared // assumes: may share their rows
		if err != nil {
			return err
		}
		p.settings[d.Name] = true
	}
	return nil
}

type lenientOwners interface {
	withBlankRow(id int64) (*Owner, error)
	withTimedError(id int64) (*Owner, error)
}

func (s *store) withBlankRow(id int64) (*Owner, error) {
	var o Owner
	err := s.db.Get(&o, byID, id)
	return &o, err
}

func (s *store) withTimedError(id int64) (*Owner, error) {
	var o Owner
	if err := s.db.Get(&o, byID, id); err != nil {
		return nil, fmt.Errorf("%s: %w", s.scratch.Name, err)
	}
	return &o, nil
}

var _ lenientOwners = &store{}

func usesRowOfMiss(s lenientOwners, dogs []Dog) {
	for _, d := range dogs {
		o, _ := s.withBlankRow(d.OwnerID) // refused: miss-value-used
		use(o.Name)
	}
}

func logsErrorOfMiss(s lenientOwners, dogs []Dog) {
	for _, d := range dogs {
		if _, err := s.withTimedError(d.OwnerID); err != nil { // refused: miss-error-not-spelled
			log.Print(err)
		}
	}
}

func listByName(db *sqlx.DB, dogs []Dog) error {
	for _, d := range dogs {
		var ids []int64
		if err := db.Select(&ids, "SELECT id FROM owners WHERE name = ?", d.Name); err != nil { // refused: bykeys-text-key // assumes: byte for byte
			return err
		}
		use(len(ids))
	}
	return nil
}

func filterReadsClock(db *sql.DB, dogs []Dog) {
	for _, d := range dogs {
		var name string
		use(db.QueryRow(nameByID+" AND joined < ?", d.OwnerID, time.Now()).Scan(&name)) // refused: direct-argument-has-effects
	}
}

func filterIsSetTwice(db *sql.DB, dogs []Dog, strict bool) {
	for _, d := range dogs {
		age := 1
		if strict {
			age = 18
		}
		var name string
		use(db.QueryRow(nameByID+" AND age > ?", d.OwnerID, age).Scan(&name)) // refused: direct-name-not-repeatable
	}
}

func contextOfElement(db *sql.DB, contexts []context.Context) {
	for i, ctx := range contexts {
		var name string
		use(db.QueryRowContext(ctx, nameByID, i).Scan(&name)) // refused: direct-other-variable-varies
	}
}

func inGenericFunction[T ~int64](db *sql.DB, ids []T) {
	for _, id := range ids {
		var name string
		use(db.QueryRow(nameByID, int64(id)).Scan(&name)) // refused: direct-in-generic-function
	}
}

type filter struct{ minAge int }

func changesFieldOfFilter(db *sql.DB, dogs []Dog) {
	f := &filter{}
	for _, d := range dogs {
		var name string
		use(db.QueryRow(nameByID+" AND age > ?", d.OwnerID, f.minAge).Scan(&name)) // refused: input-incremented
		f.minAge++
	}
}

type filteredStore struct {
	db     *sqlx.DB
	filter *filter
}

func (s filteredStore) adult(id int64) (o Owner, err error) {
	f := s.filter
	err = s.db.Get(&o, byID+" AND age > ?", id, f.minAge)
	return o, err
}

type adults interface {
	adult(id int64) (Owner, error)
}

var _ adults = filteredStore{}

func changesFilterOfStore(s adults, f *filter, dogs []Dog) {
	for _, d := range dogs {
		use2(s.adult(d.OwnerID)) // refused: input-incremented
		f.minAge++
	}
}

func changesListOfFilter(db *gorm.DB, ids []int64, names []string) {
	for _, id := range ids {
		var count int64
		db.Model(&Dog{}).Where("owner_id = ?", id).Where("name IN ?", names).Count(&count) // refused: input-assigned
		names[0] = fmt.Sprint(count)
	}
}

func fillsCache(ctx context.Context, db *sql.DB, cache *redis.Client, dogs []Dog) error {
	for _, d := range dogs {
		var name string
		if err := db.QueryRow(nameByID, d.OwnerID).Scan(&name); err != nil && !errors.Is(err, sql.ErrNoRows) { // refused: loop-writes-cache // assumes: writes to its cache
			return err
		}
		cache.Set(ctx, d.Name, name, 0) //nolint:nplusonelint
	}
	return nil
}

func passesErrorOfMiss(s lenientOwners, dogs []Dog) {
	for _, d := range dogs {
		use2(s.withTimedError(d.OwnerID)) // refused: miss-error-not-spelled
	}
}

type demanding interface {
	someDogs(id int64) ([]Dog, error)
	permitted(id int64) (Owner, error)
	registered(id int64) (*Owner, error)
}

func (s *store) someDogs(id int64) ([]Dog, error) {
	var dogs []Dog
	if err := s.db.Select(&dogs, "SELECT id FROM dogs WHERE owner_id = ?", id); err != nil {
		return nil, err
	}
	if len(dogs) == 0 {
		return nil, errDenied
	}
	return dogs, nil
}

func (s *store) permitted(id int64) (Owner, error) {
	if id == 1 {
		return Owner{}, errDenied
	}
	return s.owner(id)
}

var registry map[int64]*Owner

func (s *store) registered(id int64) (*Owner, error) {
	o, err := s.owner(id)
	if err != nil {
		return nil, err
	}
	return registry[o.ID], nil
}

var _ demanding = &store{}

func goesOnWithoutRows(s demanding, ids []int64) {
	for _, id := range ids {
		if dogs, err := s.someDogs(id); err == nil { // refused: miss-fails-batch
			use(len(dogs))
		}
	}
}

func goesOnWhenDenied(s demanding, ids []int64) {
	for _, id := range ids {
		if o, err := s.permitted(id); err == nil { // refused: rejection-fails-batch // assumes: a key is seldom refused
			use(o)
		}
	}
}

func changesBorrowedRow(s demanding, ids []int64) error {
	for _, id := range ids {
		o, err := s.registered(id) // refused: lookup-result-shared
		if err != nil {
			return err
		}
		o.Name += "!"
	}
	return nil
}

type counter struct {
	db     *sqlx.DB
	minAge int
}

func (c counter) count(id int64) (n int, err error) {
	err = c.db.Get(&n, "SELECT COUNT(*) FROM dogs WHERE owner_id = ? AND age > ?", id, c.minAge)
	return n, err
}

func setsFieldOfLiteral(db *sqlx.DB, ids []int64) {
	for _, id := range ids {
		c := counter{db, 0}
		c.minAge = 7
		use2(c.count(id)) // refused: input-assigned
	}
}

type converting interface {
	firstDog(id int64) (string, error)
	withCount(id int64) (int, error)
}

func (s *store) firstDog(id int64) (string, error) {
	var names []string
	if err := s.db.Select(&names, dogNames, id); err != nil {
		return "", err
	}
	return names[0], nil
}

func (s *store) withCount(id int64) (int, error) {
	o, err := s.owner(id)
	if err != nil {
		return 0, err
	}
	others, err := s.everyone()
	return len(o.Name) + len(others), err
}

var _ converting = &store{}

func skipsWhatWouldPanic(s converting, ids []int64) {
	seen := map[int64]bool{}
	for _, id := range ids {
		if seen[id] {
			continue
		}
		seen[id] = true
		use2(s.firstDog(id)) // refused: conversion-may-panic // assumes: does not panic
	}
}

func leavesSecondQuery(s converting, ids []int64) error {
	for _, id := range ids {
		if _, err := s.withCount(id); err != nil { // refused: bykeys-tail-queries // assumes: may still run for each key
			return err
		}
	}
	return nil
}

type remembering interface {
	remembered(id int64) (*Owner, error)
}

func (s *store) remembered(id int64) (*Owner, error) {
	o, err := s.owner(id)
	if err != nil {
		return nil, err
	}
	return &o, nil
}

type memory map[int64]*Owner

func (m memory) remembered(id int64) (*Owner, error) { return m[id], nil }

var _, _ remembering = &store{}, memory{}

func changesRowInMemory(s remembering, ids []int64) error {
	for _, id := range ids {
		o, err := s.remembered(id) // refused: lookup-result-shared
		if err != nil {
			return err
		}
		o.Name += "!"
	}
	return nil
}

type couple struct{ First, Best *Owner }

type coupling interface {
	couple(id int64) (couple, error)
}

func (s *store) couple(id int64) (couple, error) {
	o, err := s.owner(id)
	if err != nil {
		return couple{}, err
	}
	return couple{First: &o, Best: &o}, nil
}

var _ coupling = &store{}

func changesOneOfTwoAliases(s coupling, ids []int64) error {
	for _, id := range ids {
		c, err := s.couple(id) // refused: lookup-result-shared
		if err != nil {
			return err
		}
		c.First.Name += "!"
		use(c.Best.Name)
	}
	return nil
}
