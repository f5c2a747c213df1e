package scanners

import (
	"context"
	"database/sql"

	"github.com/georgysavva/scany/v2/pgxscan"
	"github.com/jackc/pgx/v5"
	"github.com/jmoiron/sqlx"

	"example.com/fixtures/rowhook/models"
)

const all = "SELECT id, owner_id FROM dogs"

func cursor(db *sql.DB) {
	var card models.Card
	rows, _ := db.Query(all) // want `rowhook: the scanner OwnerRef.Scan runs one query for each row of Query via sql.DB.QueryRow`
	for rows.Next() {
		rows.Scan(&card.ID, &card.Owner)
	}
	rows, _ = db.Query(all) // want `rowhook`
	for rows.Next() {
		dests := []any{&card.ID, &card.Owner}
		rows.Scan(dests...)
	}
	rows, _ = db.Query(all) // want `rowhook`
	for rows.Next() {
		scanCard(rows)
	}
}

func scanCard(row interface{ Scan(...any) error }) (card models.Card, err error) {
	return card, row.Scan(&card.ID, &card.Owner)
}

func given(rows *sql.Rows) {
	for rows.Next() {
		rows.Scan(new(models.OwnerRef)) // want `rowhook: .* of Scan`
	}
}

func single(db *sql.DB) {
	var card models.Card
	db.QueryRow(all).Scan(&card.ID, &card.Owner)
	scanCard(db.QueryRow(all))
	rows, _ := db.Query(all)
	if rows.Next() {
		rows.Scan(&card.ID, &card.Owner)
	}
	rows, _ = db.Query(all)
	for rows.Next() {
		rows.Scan(&card.ID, &card.Owner)
		break
	}
	rows, _ = db.Query(all)
	for rows.Next() {
		rows.Scan(&card.ID, new(sql.NullInt64))
	}
}

type Ring struct {
	*Ring
	Owner models.OwnerRef `db:"-"`
}

func withSqlx(ctx context.Context, db *sqlx.DB) {
	var card models.Card
	var cards []models.Card
	db.Select(&cards, all)                                       // want `rowhook: the scanner OwnerRef.Scan in Card.Owner runs one query for each row of Select`
	sqlx.SelectContext(ctx, db, &cards, "SELECT * FROM dogs")    // want `rowhook`
	db.Select(&[]models.OwnerRef{}, "SELECT owner_id FROM dogs") // want `rowhook`
	rows, _ := db.Queryx(all)                                    // want `rowhook`
	for rows.Next() {
		rows.StructScan(&card)
	}
	rows, _ = db.Queryx(all) // want `rowhook`
	sqlx.StructScan(rows, &cards)

	db.Get(&card, all)
	db.QueryRowx(all).StructScan(&card)
	db.Select(&cards, "SELECT id FROM dogs WHERE owner_id = 1")
	db.Select(&cards, all+" LIMIT 1")
	db.Select(&[]Ring{}, all)
}

func withPgx(ctx context.Context, conn *pgx.Conn) {
	var card models.Card
	rows, _ := conn.Query(ctx, all) // want `rowhook`
	for rows.Next() {
		rows.Scan(&card.ID, &card.Owner)
	}
	rows, _ = conn.Query(ctx, all) // want `rowhook`
	pgx.CollectRows(rows, pgx.RowToStructByName[models.Card])
	rows, _ = conn.Query(ctx, all) // want `rowhook`
	pgx.CollectRows(rows, func(row pgx.CollectableRow) (c models.Card, err error) { return c, row.Scan(&c.ID, &c.Owner) })
	rows, _ = conn.Query(ctx, all) // want `rowhook`
	pgx.ForEachRow(rows, []any{&card.ID, &card.Owner}, func() error { return nil })
	pgxscan.Select(ctx, conn, &[]models.Card{}, all) // want `rowhook`

	rows, _ = conn.Query(ctx, all)
	pgx.CollectOneRow(rows, pgx.RowToStructByName[models.Card])
}
