package bad

import (
	"context"
	"database/sql"
)

type (
	Client struct{}
	Item   struct{}
	Store  struct{ db *sql.DB }
)

// nplusonelint:query read
func (c *Client) Fetch(id int) (Item, error) { return Item{}, nil }

func (s Store) Owners(ctx context.Context, ids []int) (*sql.Rows, error) {
	return s.db.QueryContext(ctx, "SELECT * FROM owners WHERE id = ANY($1)", ids)
}

func list(ctx context.Context, store Store, ids []int) (*sql.Rows, error) {
	owners, err := store.Owners(ctx, ids) //nolint:nplusonelint // once ran in a loop
	return owners, err
}
