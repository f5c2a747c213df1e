package rawrefused

import (
	"context"
	"database/sql"
	"fmt"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
)

// ORDER BY age means the text, where a window would sort by the number.
func sortsByCast(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow("SELECT age::text FROM dogs WHERE owner_id = $1 ORDER BY age LIMIT 1", id).Scan(&name); err != nil { // refused: sql-sorts-by-output-name
			return err
		}
	}
	return nil
}

func columnNamedLikeKey(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow("SELECT batch_key FROM dogs WHERE id = $1", id).Scan(&name); err != nil { // refused: sql-alias-taken
			return err
		}
	}
	return nil
}

func volatile(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow("SELECT random() FROM dogs WHERE id = $1", id).Scan(&name); err != nil { // refused: sql-calls-function
			return err
		}
	}
	return nil
}

func keyInRange(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow("SELECT name FROM dogs WHERE id > $1", id).Scan(&name); err != nil { // refused: sql-key-not-equated
			return err
		}
	}
	return nil
}

func ordinal(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(names+" ORDER BY 1", id).Scan(&name); err != nil { // refused: sql-not-understood
			return err
		}
	}
	return nil
}

func surplusArgument(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(names, id, 3).Scan(&name); err != nil { // refused: sql-argument-count
			return err
		}
	}
	return nil
}

func argumentInExists(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow("SELECT EXISTS (SELECT ? FROM dogs WHERE id = ?)", 1, id).Scan(&name); err != nil { // refused: sql-argument-dropped
			return err
		}
	}
	return nil
}

func spread(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(names, []any{id}...).Scan(&name); err != nil { // refused: sql-arguments-spread
			return err
		}
	}
	return nil
}

func keyInText(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(fmt.Sprintf("SELECT name FROM dogs WHERE id = %d", id)).Scan(&name); err != nil { // refused: sql-no-arguments
			return err
		}
	}
	return nil
}

func timeKey(db *sql.DB, days []time.Time) error {
	for _, day := range days {
		var name string
		if err := db.QueryRow("SELECT name FROM dogs WHERE born = $1", day).Scan(&name); err != nil { // refused: sql-key-type
			return err
		}
	}
	return nil
}

func filterOfAnyType(db *sql.DB, age any, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := db.QueryRow(names+" AND age = $2", id, age).Scan(&name); err != nil { // refused: sql-filter-type
			return err
		}
	}
	return nil
}

func uuidInJoin(db *sql.DB, uids []uuid.UUID) error {
	for _, uid := range uids {
		var name string
		if err := db.QueryRow("SELECT d.name FROM dogs d JOIN owners o ON o.id = d.owner_id AND o.uid = ?", uid).Scan(&name); err != nil { // refused: sql-key-cannot-be-matched
			return err
		}
	}
	return nil
}

func trailingComment(ctx context.Context, conn *pgx.Conn, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := conn.QueryRow(ctx, names+" -- of one owner", id).Scan(&name); err != nil { // refused: pgx-read-ends-in-comment
			return err
		}
	}
	return nil
}

func commentAfterSemicolon(ctx context.Context, conn *pgx.Conn, ids []int64) error {
	for _, id := range ids {
		var name string
		if err := conn.QueryRow(ctx, names+"; -- of one owner", id).Scan(&name); err != nil { // refused: pgx-read-ends-in-comment
			return err
		}
	}
	return nil
}
