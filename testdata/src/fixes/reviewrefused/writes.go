package reviewrefused

import (
	"context"
	"database/sql"
	"fmt"

	"github.com/jackc/pgx/v5"
)

const (
	deleteDog = "DELETE FROM dogs WHERE id = ?"
	ageDog    = "UPDATE dogs SET age = age + 1 WHERE id = $1"
)

func ignoresError(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		db.Exec(deleteDog, id) // refused: write-error-ignored
	}
	return nil
}

func printsError(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		_, err := db.Exec(deleteDog, id) // refused: write-error-not-checked
		fmt.Println(err)
	}
	return nil
}

func endless(db *sql.DB, rows *sql.Rows) error {
	for {
		if !rows.Next() {
			return nil
		}
		var id int64
		rows.Scan(&id)
		if _, err := db.Exec(deleteDog, id); err != nil { // refused: write-loop-endless
			return err
		}
	}
}

func twoTables(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		if _, err := db.Exec("DELETE FROM toys WHERE dog_id = ?", id); err != nil { // refused: none
			return err
		}
		if _, err := db.Exec(deleteDog, id); err != nil { // refused: none
			return err
		}
	}
	return nil
}

func jumpsOut(db *sql.DB, ids []int64) error {
dogs:
	for _, id := range ids {
		if id == 0 {
			break dogs
		}
		if _, err := db.Exec(deleteDog, id); err != nil { // refused: write-loop-jumps-out
			return err
		}
	}
	return nil
}

var total int

func counter() *int { return &total }

func setsThroughCall(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		if _, err := db.Exec(deleteDog, id); err != nil { // refused: write-loop-sets-unknown-place
			return err
		}
		*counter() = 1
	}
	return nil
}

func returnsProgress(db *sql.DB, ids []int64) (done int, err error) {
	for _, id := range ids {
		if _, err = db.Exec(deleteDog, id); err != nil { // refused: write-returns-changed-result
			return
		}
		done++
	}
	return
}

func handleOfIteration(ctx context.Context, conns []*pgx.Conn, ids []int64) error {
	for _, id := range ids {
		conn := conns[id]
		if _, err := conn.Exec(ctx, ageDog, id); err != nil { // refused: write-operand-declared-in-loop
			return err
		}
	}
	return nil
}

func errorUsedAgain(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		_, err := db.Exec(deleteDog, id) // refused: write-error-used-again
		if err != nil {
			return err
		}
		fmt.Println(err)
	}
	return nil
}

func nameOnlyInMessage(db *sql.DB, ids []int64) error {
	for _, id := range ids {
		name := fmt.Sprint("dog ", id)
		if _, err := db.Exec(deleteDog, id); err != nil { // refused: write-strands-variable
			return fmt.Errorf("delete %s: %w", name, err)
		}
	}
	return nil
}

func twoContexts(ctx, other context.Context, conn *pgx.Conn, ids []int64) error {
	for _, id := range ids {
		if _, err := conn.Exec(ctx, ageDog, id); err != nil { // refused: write-handles-differ
			return err
		}
		if _, err := conn.Exec(other, ageDog, id); err != nil { // refused: write-handles-differ
			return err
		}
	}
	return nil
}

func twoFailures(ctx context.Context, conn *pgx.Conn, ids []int64) error {
	for _, id := range ids {
		if _, err := conn.Exec(ctx, ageDog, id); err != nil { // refused: write-failures-differ
			return err
		}
		if _, err := conn.Exec(ctx, ageDog, id); err != nil { // refused: write-failures-differ
			panic(err)
		}
	}
	return nil
}

func trailingComment(ctx context.Context, conn *pgx.Conn, ids []int64) error {
	for _, id := range ids {
		if _, err := conn.Exec(ctx, ageDog+" -- a birthday", id); err != nil { // refused: pgx-write-ends-in-comment
			return err
		}
	}
	return nil
}

func protocolOption(ctx context.Context, conn *pgx.Conn, ids []int64) error {
	for _, id := range ids {
		if _, err := conn.Exec(ctx, ageDog, pgx.QueryExecModeSimpleProtocol, id); err != nil { // refused: pgx-write-has-option
			return err
		}
	}
	return nil
}
