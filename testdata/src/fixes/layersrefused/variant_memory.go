//go:build memory

package layersrefused

import "github.com/jmoiron/sqlx"

func storedOwner(*sqlx.DB, int64) (Owner, error) { return Owner{}, nil }

func storedOwnerOf(*sqlx.DB, Dog) (Owner, error) { return Owner{}, nil }

type variantStore struct{}

func (variantStore) variantOwner(int64) (Owner, error) { return Owner{}, nil }
