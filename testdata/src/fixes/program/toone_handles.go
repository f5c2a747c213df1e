package main

import (
	"context"
	"database/sql"

	"github.com/jmoiron/sqlx"
)

var _ = register(
	testCase{name: "application's interface", run: ownInterface, batches: 1, counts: [2]int{7, 2}},
	testCase{name: "sqlx struct", run: sqlxStruct, batches: 1, counts: [2]int{7, 2}, huge: true},
	testCase{name: "sqlx scalar", run: sqlxScalar, batches: 1, counts: [2]int{8, 2}},
	testCase{name: "sqlx StructScan", run: sqlxStructScan, batches: 1, counts: [2]int{7, 2}},
	testCase{name: "sqlx column with no field", run: sqlxSpareColumn, batches: 1, counts: [2]int{2, 3}},
)

type querier interface {
	QueryContext(context.Context, string, ...any) (*sql.Rows, error)
	QueryRowContext(context.Context, string, ...any) *sql.Row
}

type store struct{ db querier }

func ownInterface(ctx context.Context, e *env) (any, error) {
	return (&store{e.db}).names(ctx, ownerIDsOf(e.dogs))
}

func (s *store) names(ctx context.Context, ids []int64) ([]string, error) {
	names := make([]string, len(ids))
	for i, id := range ids {
		if err := s.db.QueryRowContext(ctx, "SELECT name FROM owners WHERE id = ?", id).Scan(&names[i]); err != nil {
			return names, err
		}
	}
	return names, nil
}

func sqlxStruct(ctx context.Context, e *env) (any, error) {
	var owners []Owner
	for _, d := range e.dogs {
		if !d.OwnerID.Valid {
			continue
		}
		o := Owner{}
		if err := e.dbx.GetContext(ctx, &o, "SELECT * FROM owners WHERE id = ?", d.OwnerID); err != nil {
			return owners, err
		}
		owners = append(owners, o)
	}
	return scribble(owners), nil
}

func sqlxScalar(_ context.Context, e *env) (any, error) {
	var names []string
	for _, d := range e.dogs {
		name := "nobody"
		err := sqlx.Get(e.dbx, &name, "SELECT name FROM owners WHERE id = ?", d.OwnerID)
		switch {
		case err == nil, err == sql.ErrNoRows:
			names = append(names, name)
		default:
			return names, err
		}
	}
	return names, nil
}

type nickname struct{ Nick *string }

type profile struct {
	nickname
	Name string `json:"name"`
}

func sqlxStructScan(_ context.Context, e *env) (any, error) {
	db, ids := e.dbx, ownerIDsOf(e.dogs)
	var profiles []*profile
	for _, id := range ids {
		p := new(profile)
		if err := db.QueryRowx(db.Rebind("SELECT name, nick FROM owners WHERE id = ?"), id).StructScan(p); err != nil {
			return profiles, err
		}
		profiles = append(profiles, p)
	}
	return profiles, nil
}

func sqlxSpareColumn(_ context.Context, e *env) (any, error) {
	for _, d := range e.dogs {
		var o Owner
		if err := e.dbx.Get(&o, "SELECT * FROM dogs WHERE id = ?", d.ID); err != nil && err != sql.ErrNoRows {
			return d.ID, err
		}
	}
	return nil, nil
}
