package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	sq "github.com/Masterminds/squirrel"
	"github.com/jmoiron/sqlx"

	"example.com/fixtures/fixes/harness"
)

var _ = harness.Register(
	harness.Case{Name: "squirrel store", Run: squirrelStored, Counts: [2]int{22, 4}, Batches: 3},
	harness.Case{Name: "squirrel in the loop", Run: run(builtInLoop), Counts: [2]int{8, 2}, Batches: 1, Dialects: numbered},
	harness.Case{Name: "squirrel declares the error", Run: run(builtAndLogged), Counts: [2]int{8, 2}, Batches: 1, Dialects: marks},
)

type squirrelStore struct {
	db      *sqlx.DB
	builder sq.StatementBuilderType
}

func newSquirrelStore(e *harness.Env) squirrelStore {
	if e.Dialect == "postgres" {
		return squirrelStore{dbx(e), sq.StatementBuilder.PlaceholderFormat(sq.Dollar)}
	}
	return squirrelStore{dbx(e), sq.StatementBuilder}
}

func (s squirrelStore) Find(ctx context.Context, id int64) (*person, error) {
	query, args, err := s.builder.Select("id", "name").From("owners").Where(sq.Eq{"id": id}).Limit(1).ToSql()
	if err != nil {
		return nil, err
	}
	var o person
	err = s.db.QueryRowContext(ctx, query, args...).Scan(&o.ID, &o.Name)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, errNoOwner
	} else if err != nil {
		return nil, err
	}
	return &o, nil
}

func (s squirrelStore) Toys(ctx context.Context, dogID int64) ([]pup, error) {
	stmt := s.builder.Select("name").From("toys").Where("dog_id = ? AND price > ?", dogID, 2).OrderBy("id DESC")
	query, args, err := stmt.ToSql()
	if err != nil {
		return nil, err
	}
	var toys []pup
	if err := s.db.SelectContext(ctx, &toys, query, args...); err != nil {
		return nil, err
	}
	return toys, nil
}

func (s squirrelStore) CountDogs(ctx context.Context, ownerID int64) (int, error) {
	query, args, err := s.builder.Select("COUNT(*)").From("dogs").Where("age > ?", 2).Where("owner_id = ?", ownerID).ToSql()
	if err != nil {
		return 0, err
	}
	var count int
	err = s.db.QueryRowContext(ctx, query, args...).Scan(&count)
	return count, err
}

func squirrelStored(ctx context.Context, e *harness.Env) (any, error) {
	s := newSquirrelStore(e)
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

func builtInLoop(e *harness.Env) (names []string, _ error) {
	for _, d := range allDogs(e) {
		query, args, err := sq.Select("d.name").From("dogs d").Join("owners o ON o.id = d.owner_id").
			Where("o.id = ?", d.OwnerID).OrderBy("d.id").PlaceholderFormat(sq.Dollar).ToSql()
		if err != nil {
			return nil, err
		}
		rows, err := e.DB.Query(query, args...)
		if err != nil {
			return nil, err
		}
		for rows.Next() {
			var name string
			if err := rows.Scan(&name); err != nil {
				return nil, err
			}
			names = append(names, name)
		}
		if err := rows.Close(); err != nil {
			return nil, err
		}
	}
	return names, nil
}

// The error of an unreadable row goes into a variable that ToSql has declared, and that hides the result.
func builtAndLogged(e *harness.Env) (lines []string, err error) {
	for _, d := range allDogs(e) {
		query, args, err := sq.Select("name").From("owners").Where("id = ?", d.OwnerID).ToSql()
		if err != nil {
			return nil, err
		}
		var name string
		err = e.DB.QueryRow(query, args...).Scan(&name)
		lines = append(lines, fmt.Sprint(name, err != nil))
	}
	return lines, err
}
