// Package advice holds findings with the clause that each gets when it has no fix.
package advice

import (
	"context"
	"database/sql"
	"fmt"

	"example.com/fixtures/fixes/review/store"
)

func statements(db *sql.DB, ids []int, age int, table, clause string) {
	for _, id := range ids {
		db.Query("SELECT id, name FROM dogs\n\tWHERE id = ? -- one\n", id)                                     // advice: batched: SELECT id, name FROM dogs WHERE id IN (...)
		db.Query("SELECT name, age, owner_code, owner_uid, car_passengers FROM dogs WHERE owner_id = ?", id)   // advice: batched: SELECT owner_id, … FROM dogs WHERE owner_id IN (...)
		db.Query("SELECT COUNT(*) FROM dogs WHERE age > ? AND owner_id = ?", age, id)                          // advice: batched: SELECT owner_id, COUNT(*) FROM dogs WHERE age > ? AND owner_id IN (...) GROUP BY owner_id
		db.Query("SELECT name FROM dogs WHERE owner_id = ? ORDER BY age LIMIT 2", id)                          // advice: batched: SELECT * FROM (SELECT owner_id AS batch_key, ROW_NUMBER() OVER (PARTITION BY owner_id ORDER BY age) AS batch_row, name FROM dogs WHERE owner_id IN (...)) batch_rows WHERE batch_row <= 2 ORDER BY batch_row
		db.Query(fmt.Sprintf("SELECT id FROM cars WHERE id = %d", id))                                         // advice: batched: SELECT id FROM cars WHERE id IN (...)
		db.Query("SELECT id FROM "+table+" WHERE id = ?", id)                                                  // advice: batched: SELECT id FROM … WHERE id IN (...)
		db.Query("SELECT id FROM dogs WHERE id = ? "+clause, id)                                               // advice: none
		db.Query("SELECT id FROM dogs WHERE id = ? AND age = ?", id, id+1)                                     // advice: none
		db.Query("SELECT id FROM dogs WHERE id = ? OR age > 1", id)                                            // advice: none
		db.Exec("DELETE FROM dogs WHERE id = $1", id)                                                          // advice: batched: DELETE FROM dogs WHERE id IN (...)
		db.Exec("UPDATE dogs SET age = ? WHERE id = ?", age, id)                                               // advice: batched: UPDATE dogs SET age = ? WHERE id IN (...)
		db.Exec("UPDATE dogs SET age = age + 1 WHERE id = ?", id)                                              // advice: none
		db.Exec("INSERT INTO toys (dog_id, name) VALUES (?, 'ball')", id)                                      // advice: batched: INSERT INTO toys (dog_id, name) VALUES (?, 'ball'), (...), ...
		db.Exec("INSERT INTO toys (id) VALUES ($1) ON CONFLICT (id) DO UPDATE SET price = toys.price + 1", id) // advice: none
	}
}

type Users struct{ db *sql.DB }

func (u *Users) send(key any) error { return u.db.QueryRow("CALL users(?)", key).Err() }

type User struct {
	ID    int
	Email string
}

func (u *Users) GetActiveUser(id int) (*User, error)            { return nil, u.send(id) }
func (u *Users) GetUser(teamID int) (*User, error)              { return nil, u.send(teamID) }
func (u *Users) GetUserByEmail(email string) (*User, error)     { return nil, u.send(email) }
func (u *Users) GetUsersByEmails(list []string) ([]User, error) { return nil, u.send(list) }
func (u *Users) GetUsersByIDs(ids []int) ([]*User, error)       { return nil, u.send(ids) }
func (u *Users) DeleteUser(userID int) error                    { return u.send(userID) }
func (u *Users) DeleteUsers(ids []int) error                    { return u.send(ids) }
func (u *Users) Count(id int) (int, error)                      { return 0, u.send(id) }

func (u *Users) CountByIDs(ids []int) (map[int]int, error) {
	counts := map[int]int{}
	for _, id := range ids {
		counts[id], _ = u.Count(id) // advice: none
	}
	return counts, nil
}

func siblings(ctx context.Context, s *store.Store, u *Users, list []User) {
	for _, user := range list {
		s.GetOwner(ctx, user.ID)     // advice: GetOwnersByIDs takes all the keys at once
		u.GetUserByEmail(user.Email) // advice: GetUsersByEmails takes all the keys at once
		u.DeleteUser(user.ID)        // advice: DeleteUsers takes all the keys at once
		u.GetActiveUser(user.ID)     // advice: none
		u.GetUser(user.ID)           // advice: none
		u.Count(user.ID)             // advice: none
	}
}

type Queries struct{ db *sql.DB }

const getDog = `-- name: GetDog :one
SELECT id, name FROM dogs WHERE id = ?
`

func (q *Queries) GetDog(ctx context.Context, id int64) error {
	return q.db.QueryRowContext(ctx, getDog, id).Err()
}

const deleteToys = `-- name: DeleteToys :exec
DELETE FROM toys WHERE dog_id = $1 AND price > $2
`

type DeleteToysParams struct {
	DogID int64
	Price int32
}

func (q *Queries) DeleteToys(ctx context.Context, arg DeleteToysParams) error {
	_, err := q.db.ExecContext(ctx, deleteToys, arg.DogID, arg.Price)
	return err
}

func generated(ctx context.Context, q *Queries, ids []int64) {
	for _, id := range ids {
		q.GetDog(ctx, id)                                        // advice: add the sqlc query BatchGetDog :many as SELECT id, name FROM dogs WHERE id IN (sqlc.slice('keys'))
		q.DeleteToys(ctx, DeleteToysParams{Price: 2, DogID: id}) // advice: add the sqlc query BatchDeleteToys :exec as DELETE FROM toys WHERE price > $1 AND dog_id = ANY($2::bigint[])
	}
}
