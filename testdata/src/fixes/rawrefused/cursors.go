package rawrefused

import (
	"context"
	"database/sql"

	"github.com/jackc/pgx/v5"
)

func stopsAtBlank(db *sql.DB, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		rows, err := db.Query(names, id) // refused: sql-rows-left-by-jump
		if err != nil {
			return nil, err
		}
		defer rows.Close()
		for rows.Next() {
			var name string
			if err := rows.Scan(&name); err != nil {
				return nil, err
			}
			if name == "" {
				break
			}
			all = append(all, name)
		}
	}
	return all, nil
}

func returnsAtBlank(db *sql.DB, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		rows, err := db.Query(names, id) // refused: sql-rows-left-by-return
		if err != nil {
			return nil, err
		}
		defer rows.Close()
		for rows.Next() {
			var name string
			if err := rows.Scan(&name); err != nil {
				return nil, err
			}
			if name == "" {
				return all, nil
			}
			all = append(all, name)
		}
	}
	return all, nil
}

func pgxReadsOneRow(ctx context.Context, db *pgx.Conn, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		rows, err := db.Query(ctx, names, id) // refused: sql-cursor-used-otherwise
		if err != nil {
			return nil, err
		}
		defer rows.Close()
		if rows.Next() {
			var name string
			if err := rows.Scan(&name); err != nil {
				return nil, err
			}
			all = append(all, name)
		}
	}
	return all, nil
}

func pgxStopsAtBlank(ctx context.Context, db *pgx.Conn, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		rows, err := db.Query(ctx, names, id) // refused: sql-rows-left-by-jump
		if err != nil {
			return nil, err
		}
		defer rows.Close()
		for rows.Next() {
			var name string
			if err := rows.Scan(&name); err != nil {
				return nil, err
			}
			if name == "" {
				break
			}
			all = append(all, name)
		}
	}
	return all, nil
}

func namesOtherVariable(db *sql.DB, prefix string, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		rows, err := db.Query(names, id) // refused: sql-row-code-reaches-outside
		if err != nil {
			return nil, err
		}
		defer rows.Close()
		for rows.Next() {
			var name string
			if err := rows.Scan(&name); err != nil {
				return nil, err
			}
			all = append(all, prefix+name)
		}
	}
	return all, nil
}

func appendsByRow(db *sql.DB, bySize [][]string, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		rows, err := db.Query(names, id) // refused: sql-rows-go-to-several-lists
		if err != nil {
			return nil, err
		}
		defer rows.Close()
		for rows.Next() {
			var name string
			if err := rows.Scan(&name); err != nil {
				return nil, err
			}
			bySize[len(name)] = append(bySize[len(name)], name)
		}
	}
	return all, nil
}

func sharesVariable(db *sql.DB, kept *[]*string, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		rows, err := db.Query(names, id) // refused: sql-row-code-reaches-outside
		if err != nil {
			return nil, err
		}
		defer rows.Close()
		var name string
		for rows.Next() {
			if err := rows.Scan(&name); err != nil {
				return nil, err
			}
			*kept = append(*kept, &name)
		}
	}
	return all, nil
}

func neverWalked(db *sql.DB, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		rows, err := db.Query(names, id) // refused: sql-cursor-not-walked
		if err != nil {
			return nil, err
		}
		defer rows.Close()
	}
	return all, nil
}

func exactlyOneOfMany(ctx context.Context, db *pgx.Conn, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		rows, _ := db.Query(ctx, names, id) // refused: pgx-exactly-one-of-many
		name, err := pgx.CollectExactlyOneRow(rows, pgx.RowTo[string])
		if err != nil {
			return nil, err
		}
		all = append(all, name)
	}
	return all, nil
}

func collectedAndAsked(ctx context.Context, db *pgx.Conn, ids []int64) (all []string, _ error) {
	for _, id := range ids {
		rows, _ := db.Query(ctx, names, id) // refused: pgx-rows-used-otherwise
		name, err := pgx.CollectOneRow(rows, pgx.RowTo[string])
		if err != nil {
			return nil, err
		}
		all = append(all, name, rows.CommandTag().String())
	}
	return all, nil
}
