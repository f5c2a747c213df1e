package refused

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math"
	"reflect"

	"github.com/jmoiron/sqlx"
)

func fitsColumn(id int64) error {
	if id > math.MaxInt32 {
		return errors.New("no such owner")
	}
	return nil
}

func integerKeyIsValidated(tx *sql.Tx, dogs []*Dog) error {
	for _, d := range dogs {
		if err := fitsColumn(d.OwnerID); err != nil {
			return err
		}
		var name string
		if err := tx.QueryRow(numbered, d.OwnerID).Scan(&name); err != nil { // refused: condition-not-ahead
			return err
		}
	}
	return nil
}

type ticket struct{ Number int64 }

func (t *ticket) String() string {
	t.Number++
	return "ticket"
}

func printingChangesKey(db *sql.DB, tickets []*ticket) error {
	for _, t := range tickets {
		fmt.Println([]*ticket{t})
		var name string
		if err := db.QueryRow(byID, t.Number).Scan(&name); err != nil { // refused: input-incremented
			return err
		}
	}
	return nil
}

type relative struct {
	ID       int64
	Name     string
	Parent   *relative
	Children []relative
}

func rowIsLinkedToList(db *sql.DB, parents []*relative) error {
	for _, parent := range parents {
		var child relative
		if err := db.QueryRow(byID, parent.ID).Scan(&child.Name); err != nil { // refused: fresh-value-linked
			return err
		}
		alias := &child
		alias.Parent = parents[len(parents)-1]
		reflect.ValueOf(child).Field(2).Elem().SetZero()
	}
	return nil
}

func selectMayReuseList(db *sqlx.DB, all []relative) error {
	for i := range all {
		if err := db.Select(&all[i].Children, "SELECT id FROM owners WHERE boss_id = ?", all[i].ID); err != nil { // refused: sqlx-select-into-field
			return err
		}
	}
	return nil
}

func goesOnAfterRollback(tx *sql.Tx, dogs []*Dog) error {
	for _, d := range dogs {
		var name string
		if err := tx.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: loop-writes
			_ = tx.Rollback()
			if d.Name == "" {
				continue
			}
			return err
		}
	}
	return nil
}

func nameAfterCancel(ctx context.Context, db *sql.DB, id int64) (name string, err error) {
	ctx, cancel := context.WithCancel(ctx)
	cancel()
	err = db.QueryRowContext(ctx, byID, id).Scan(&name)
	return name, err
}

func helperCancelsFirst(ctx context.Context, db *sql.DB, dogs []*Dog) error {
	for _, d := range dogs {
		if _, err := nameAfterCancel(ctx, db, d.OwnerID); err != nil { // refused: bykeys-head-has-effects
			return err
		}
	}
	return nil
}

type optionalStore struct {
	db      *sql.DB
	enabled bool
}

func (s *optionalStore) mustServe(d *Dog) {
	if !s.enabled {
		panic("no database for " + d.Name)
	}
}

func (s *optionalStore) checksForDatabase(dogs []*Dog) error {
	for _, d := range dogs {
		s.mustServe(d)
		var name string
		if err := s.db.QueryRow(byID, d.OwnerID).Scan(&name); err != nil { // refused: condition-may-switch-off
			return err
		}
	}
	return nil
}
