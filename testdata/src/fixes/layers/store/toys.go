package store

import (
	"context"

	"github.com/jmoiron/sqlx"

	"example.com/fixtures/fixes/layers/kennel"
)

type Toys struct{ DB *sqlx.DB }

func (s Toys) ListOf(ctx context.Context, dogID int64) ([]kennel.Toy, error) {
	toys := []kennel.Toy{}
	err := s.DB.SelectContext(ctx, &toys, s.DB.Rebind("SELECT id, dog_id, name FROM toys WHERE dog_id = ? ORDER BY id"), dogID)
	return toys, err
}

func (s Toys) Count(ctx context.Context, dogID int64) (count int, err error) {
	err = s.DB.GetContext(ctx, &count, s.DB.Rebind("SELECT COUNT(*) FROM toys WHERE dog_id = ?"), dogID)
	return count, err
}

type CountParams struct{ OwnerID, MinAge int64 }

func CountDogs(ctx context.Context, db *sqlx.DB, params CountParams) (count int, err error) {
	err = db.GetContext(ctx, &count, db.Rebind("SELECT COUNT(*) FROM dogs WHERE owner_id = ? AND age >= ?"), params.OwnerID, params.MinAge)
	return count, err
}
