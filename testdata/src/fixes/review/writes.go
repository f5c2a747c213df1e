package main

import (
	"context"
	"fmt"
	"log"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"example.com/fixtures/fixes/harness"
	"example.com/fixtures/fixes/review/store"
)

var _ = add(harness.Case{Name: "delete", Counts: [2]int{7, 2}, Batches: 1, Writes: true}, deleteToys)

func deleteToys(ctx context.Context, s *store.Store, dogs []Dog) (int, error) {
	count := 0
	for _, d := range dogs {
		if d.Age == 7 {
			continue
		}
		// Cheap toys stay.
		_, err := s.DB.ExecContext(ctx, s.DB.Rebind("DELETE FROM toys WHERE dog_id = ? AND price > ?"), d.ID, 2) // assumes: the error need not name the element
		if err != nil {
			return 0, fmt.Errorf("delete toys of dog %d: %w", d.ID, err)
		}
		count++
	}
	return count, nil
}

var _ = add(harness.Case{Name: "numbered delete", Counts: [2]int{8, 2}, Batches: 1, Writes: true, Huge: true, Dialects: "postgres sqlite"}, deleteOwners)

func deleteOwners(_ context.Context, s *store.Store, dogs []Dog) (bool, error) {
	db := s.DB.DB
	for i := range dogs {
		query := `DELETE FROM owners
			WHERE id = $1 AND name <> $2`
		if _, err := db.Exec(query, dogs[i].OwnerID, "Joe"); err != nil {
			log.Fatal(err)
		}
	}
	return true, nil
}

// tracer counts a batch as one statement.
type tracer struct{ *harness.Env }

func (t tracer) TraceQueryStart(ctx context.Context, _ *pgx.Conn, _ pgx.TraceQueryStartData) context.Context {
	t.Count()
	return ctx
}

func (t tracer) TraceBatchStart(ctx context.Context, _ *pgx.Conn, _ pgx.TraceBatchStartData) context.Context {
	t.Count()
	return ctx
}

func (tracer) TraceQueryEnd(context.Context, *pgx.Conn, pgx.TraceQueryEndData)     {}
func (tracer) TraceBatchQuery(context.Context, *pgx.Conn, pgx.TraceBatchQueryData) {}
func (tracer) TraceBatchEnd(context.Context, *pgx.Conn, pgx.TraceBatchEndData)     {}

func addPgx(name string, before int, run func(context.Context, *pgx.Conn, []Dog) error) bool {
	c := harness.Case{Name: name, Counts: [2]int{before, 2}, Writes: true, Dialects: "postgres"}
	return add(c, func(ctx context.Context, _ *store.Store, dogs []Dog) (bool, error) {
		e := ctx.Value(envKey{}).(*harness.Env)
		config, err := pgx.ParseConfig(e.DSN)
		if err != nil {
			return false, err
		}
		config.Tracer = tracer{e}
		conn, err := pgx.ConnectConfig(ctx, config)
		if err != nil {
			return false, err
		}
		defer conn.Close(ctx)
		return true, run(ctx, conn, dogs)
	})
}

var _ = addPgx("any", 8, func(ctx context.Context, conn *pgx.Conn, dogs []Dog) error {
	var ids []int
	for _, d := range dogs {
		ids = append(ids, d.Age)
	}
	return deleteByID(ctx, conn, ids)
})

func deleteByID(ctx context.Context, conn *pgx.Conn, ids []int) error {
	for _, id := range ids {
		if _, err := conn.Exec(ctx, "DELETE FROM toys WHERE id = $1", id); err != nil {
			return err
		}
	}
	return nil
}

var _ = addPgx("any, collected", 8, deleteDogs)

func deleteDogs(ctx context.Context, conn *pgx.Conn, dogs []Dog) (err error) {
	for _, d := range dogs {
		if _, err = conn.Exec(ctx, "DELETE FROM dogs WHERE id = $1 AND age > $2", d.ID, 3); err != nil {
			return
		}
	}
	return nil
}

var _ = addPgx("batch", 8, giveToys)

func giveToys(ctx context.Context, conn *pgx.Conn, dogs []Dog) error {
	for _, d := range dogs {
		name := fmt.Sprint("ball ", d.Age)
		_, err := conn.Exec(ctx,
			"INSERT INTO toys (dog_id, name) VALUES ($1, $2)",
			d.ID, name,
		)
		if err != nil {
			return fmt.Errorf("insert toy %q: %w", name, err)
		}
	}
	return nil
}

var _ = addPgx("two writes keep their order", 15, replaceToys)

func replaceToys(ctx context.Context, conn *pgx.Conn, dogs []Dog) error {
	for _, d := range dogs {
		if _, err := conn.Exec(ctx, "DELETE FROM toys WHERE dog_id = $1", d.Age); err != nil { // assumes: run as one transaction
			return err
		}
		if _, err := conn.Exec(ctx, "INSERT INTO toys (dog_id, name) VALUES ($1, 'bone')", d.ID); err != nil {
			return err
		}
	}
	return nil
}

var _ = addPgx("text from the caller", 8, func(ctx context.Context, conn *pgx.Conn, dogs []Dog) error {
	return updateEach(ctx, conn, "UPDATE dogs SET age = age + 1 WHERE id = $1;", dogs)
})

func updateEach(ctx context.Context, conn *pgx.Conn, statement string, dogs []Dog) error {
	for _, d := range dogs {
		if _, err := conn.Exec(ctx, statement, d.ID); err != nil { // assumes: no statement ends in a comment
			return err
		}
	}
	return nil
}

var _ = addPgx("checked elements", 8, deleteChecked)

func deleteChecked(ctx context.Context, conn *pgx.Conn, dogs []Dog) error {
	for _, d := range dogs {
		if d.ID < 0 {
			return fmt.Errorf("dog %d", d.ID)
		}
		if _, err := conn.Exec(ctx, "DELETE FROM toys WHERE dog_id = $1", d.ID); err != nil { // assumes: none need be sent if the loop fails first
			return err
		}
	}
	return nil
}

var _ = addPgx("batch in a function", 8, func(ctx context.Context, conn *pgx.Conn, dogs []Dog) error {
	for _, d := range dogs {
		if _, err := saveAge(ctx, conn, d); err != nil {
			return err
		}
	}
	return nil
})

func saveAge(ctx context.Context, conn *pgx.Conn, d Dog) (pgconn.CommandTag, error) {
	return conn.Exec(ctx, "UPDATE dogs SET age = $1 WHERE id = $2", d.Age+1, d.ID)
}

var _ = addPgx("a value that the loop counts up", 8, func(ctx context.Context, conn *pgx.Conn, dogs []Dog) error {
	rank := 0
	for _, d := range dogs {
		rank++
		if _, err := conn.Exec(ctx, "UPDATE dogs SET age = $1 WHERE id = $2", rank, d.ID); err != nil {
			return err
		}
	}
	return nil
})
