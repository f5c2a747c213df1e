package main

import (
	"context"
	"database/sql"
	"fmt"
)

func nick(ctx context.Context, db *sql.DB, id int64) (sql.NullString, error) {
	var nick sql.NullString
	err := db.QueryRowContext(ctx, "SELECT nick FROM owners WHERE id = $1", id).Scan(&nick)
	return nick, err
}

var _ = registerOn("sqlite postgres", "helper under a cursor", 7, 2, nicks)

func nicks(ctx context.Context, db *sql.DB) ([]string, error) {
	rows, err := db.QueryContext(ctx, "SELECT owner_id FROM dogs WHERE owner_id IS NOT NULL ORDER BY id")
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var lines []string
	for rows.Next() {
		var id int64
		if err := rows.Scan(&id); err != nil {
			return nil, err
		}
		n, err := nick(ctx, db, id)
		if err != nil {
			return lines, fmt.Errorf("owner %d: %w", id, err)
		}
		lines = append(lines, n.String)
	}
	return lines, rows.Err()
}
