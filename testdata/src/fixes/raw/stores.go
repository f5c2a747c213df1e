package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"github.com/jmoiron/sqlx"

	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	harness.Case{Name: "database/sql store", Run: sqlStored, Counts: [2]int{22, 4}, Batches: 3, Dialects: marks},
	harness.Case{Name: "sqlx store", Run: sqlxStored, Counts: [2]int{22, 4}, Batches: 3},
)

var errNoOwner = errors.New("no such owner")

type sqlStore struct{ db *sql.DB }

func (sqlStore) scan(row scanner) (*Owner, error) {
	o := &Owner{}
	err := row.Scan(&o.ID, &o.Name)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, errNoOwner
	}
	if err != nil {
		return nil, fmt.Errorf("owner: %w", err)
	}
	o.Code = "of " + o.Name
	return o, nil
}

func (s sqlStore) Find(ctx context.Context, id int64) (*Owner, error) {
	row := s.db.QueryRowContext(ctx, "SELECT id, name FROM owners WHERE id = ?", id)
	return s.scan(row)
}

func (s sqlStore) Toys(ctx context.Context, dogID int64) ([]toy, error) {
	rows, err := s.db.QueryContext(ctx, "SELECT id, name FROM toys WHERE dog_id = ? ORDER BY id", dogID)
	if err != nil {
		return nil, fmt.Errorf("toys: %w", err)
	}
	defer rows.Close()
	toys := []toy{}
	for rows.Next() {
		var t toy
		if err := rows.Scan(&t.ID, &t.Name); err != nil {
			return nil, err
		}
		t.DogID = dogID
		toys = append(toys, t)
	}
	return toys, rows.Err()
}

func (s sqlStore) CountDogs(ctx context.Context, ownerID int64) (int, error) {
	stmt, err := s.db.PrepareContext(ctx, "SELECT COUNT(*) FROM dogs WHERE owner_id = ?")
	if err != nil {
		return 0, err
	}
	defer stmt.Close()
	var count int
	err = stmt.QueryRowContext(ctx, ownerID).Scan(&count)
	return count, err
}

func sqlStored(ctx context.Context, e *harness.Env) (any, error) {
	s := sqlStore{e.DB}
	var all []any
	for _, d := range allDogs(e) {
		owner, err := s.Find(ctx, d.OwnerID.Int64)
		if err != nil && !errors.Is(err, errNoOwner) {
			return nil, err
		}
		toys, err := s.Toys(ctx, d.ID)
		if err != nil {
			return nil, err
		}
		count, err := s.CountDogs(ctx, d.OwnerID.Int64)
		if err != nil {
			return nil, err
		}
		all = append(all, owner, toys, count)
	}
	return all, nil
}

type person struct {
	ID   int64
	Name string
	Nick *string
}

type sqlxStore struct{ db *sqlx.DB }

func (s sqlxStore) Find(ctx context.Context, id int64) (*person, error) {
	var o person
	err := s.db.GetContext(ctx, &o, s.db.Rebind("SELECT id, name, nick FROM owners WHERE id = ?"), id)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, errNoOwner
	} else if err != nil {
		return nil, err
	}
	return &o, nil
}

func (s sqlxStore) Toys(ctx context.Context, dogID int64) ([]*pup, error) {
	var toys []*pup
	err := sqlx.SelectContext(ctx, s.db, &toys, s.db.Rebind("SELECT name FROM toys WHERE dog_id = ? ORDER BY id"), dogID)
	return toys, err
}

func (s sqlxStore) CountDogs(ctx context.Context, ownerID int64) (count int, err error) {
	err = s.db.GetContext(ctx, &count, s.db.Rebind("SELECT COUNT(*) FROM dogs WHERE owner_id = ?"), ownerID)
	return count, err
}

func sqlxStored(ctx context.Context, e *harness.Env) (any, error) {
	s := sqlxStore{dbx(e)}
	var all []any
	for _, d := range allDogs(e) {
		owner, err := s.Find(ctx, d.OwnerID.Int64)
		if err != nil && !errors.Is(err, errNoOwner) {
			return nil, err
		}
		toys, err := s.Toys(ctx, d.ID)
		if err != nil {
			return nil, err
		}
		count, err := s.CountDogs(ctx, d.OwnerID.Int64)
		if err != nil {
			return nil, err
		}
		all = append(all, owner, toys, count)
	}
	return all, nil
}
