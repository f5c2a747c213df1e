// Package raw pages joins in SQL text. No model says how its tables are related.
package raw

import (
	"context"
	"database/sql"
	"fmt"
	"strings"

	sq "github.com/Masterminds/squirrel"
	"github.com/jackc/pgx/v5"
	"github.com/jmoiron/sqlx"
)

const withDogs = "SELECT o.id, o.name, d.name FROM owners o LEFT JOIN dogs d ON d.owner_id = o.id"

func spellings(ctx context.Context, db *sql.DB, x *sqlx.DB, conn *pgx.Conn, size int, direction string) {
	db.Query(withDogs + " ORDER BY o.name LIMIT 2 OFFSET 1")                                                                               // want `joinpage: db.Query applies LIMIT to the rows of owners joined to many dogs, so a page repeats or cuts short its owners; page owners in a subquery, or alone and then load their dogs \(IN\)`
	db.Prepare(withDogs + " ORDER BY o.name, d.name LIMIT ?, ?")                                                                           // want `joinpage: db.Prepare`
	db.Query(fmt.Sprintf("%s ORDER BY o.name %s LIMIT %d", withDogs, direction, size))                                                     // want `joinpage`
	conn.Query(ctx, withDogs+" ORDER BY o.name OFFSET $1 ROWS FETCH NEXT $2 ROWS ONLY", 1, 2)                                              // want `joinpage: conn.Query applies OFFSET`
	x.NamedQuery(withDogs+" WHERE o.city = :city ORDER BY o.name LIMIT :size", nil)                                                        // want `joinpage`
	db.Query("SELECT owners.* FROM owners, dogs WHERE owners.id = dogs.owner_id AND dogs.age > 3 LIMIT 9")                                 // want `joinpage: .*test dogs with EXISTS`
	db.Query("SELECT o.* FROM owners o JOIN dogs USING (owner_id) LIMIT 9")                                                                // want `joinpage`
	db.Query("SELECT o.* FROM owner o JOIN dog d ON (d.owner_id = o.id AND d.deleted_at IS NULL) LIMIT 9")                                 // want `joinpage`
	db.Query("SELECT o.* FROM dogs d JOIN owners o ON o.id = d.owner_id ORDER BY o.name LIMIT 9")                                          // want `joinpage`
	db.Query("SELECT p.* FROM posts p JOIN post_tags l ON l.post_id = p.id JOIN tags t ON t.id = l.tag_id WHERE t.name IN (?, ?) LIMIT 9") // want `joinpage: .*many post_tags`
}

func pieces(db *sql.DB, city string) {
	query := withDogs
	if city != "" {
		query += " WHERE o.city = ?"
	}
	query = query + " ORDER BY o.name LIMIT 10"
	db.Query(query) // want `joinpage`

	var text strings.Builder
	text.WriteString(withDogs)
	fmt.Fprintf(&text, " ORDER BY o.id LIMIT %d", len(city))
	db.Query(text.String()) // want `joinpage`
}

func built(size uint64, filter func(sq.SelectBuilder) sq.SelectBuilder) {
	q := sq.Select("o.*").From("owners o").LeftJoin("dogs d ON d.owner_id = o.id")
	q = q.Limit(size)
	q.ToSql() // want `joinpage: q.ToSql`
	q.GroupBy("o.id").ToSql()
	q.Where(sq.Eq{"d.id": 1}).ToSql()
	filter(q).ToSql()
}

type household struct{ Dogs []string }

func grouped(db *sql.DB) map[int]*household {
	byID := map[int]*household{}
	rows, _ := db.Query(withDogs + " LIMIT 10") // want `joinpage`
	for rows.Next() {
		var id int
		var name, dog string
		rows.Scan(&id, &name, &dog)
		byID[id].Dogs = append(byID[id].Dogs, dog)
	}
	return byID
}

func quiet(db *sql.DB, rest string) {
	const owners = "SELECT o.* FROM owners o LEFT JOIN dogs d ON d.owner_id = o.id"
	db.Query(owners)
	db.Query(owners + " LIMIT 1")
	db.Query(owners + " GROUP BY o.id LIMIT 9")
	db.Query(owners + " WHERE d.id IS NULL LIMIT 9")
	db.Query(owners + " AND d.is_primary LIMIT 9")
	db.Query(owners + " AND d.position = 0 LIMIT 9")
	db.Query(owners + " AND d.born = o.last_birth LIMIT 9")
	db.Query(owners + " AND d.id = (SELECT max(id) FROM dogs WHERE owner_id = o.id) LIMIT 9")
	db.Query(owners + " " + rest + " LIMIT 9")
	db.Query(owners + " WHERE ((( LIMIT 9")
	db.Query("SELECT DISTINCT o.* FROM owners o JOIN dogs d ON d.owner_id = o.id LIMIT 9")
	db.Query("SELECT count(*) FROM owners o JOIN dogs d ON d.owner_id = o.id LIMIT 9")
	db.Query("SELECT o.*, d.* FROM (SELECT * FROM owners ORDER BY name LIMIT 2 OFFSET 1) o LEFT JOIN dogs d ON d.owner_id = o.id ORDER BY o.name")
	db.Query("WITH dogs AS (SELECT owner_id FROM pets GROUP BY 1) " + owners + " LIMIT 9")

	// The children are paged.
	db.Query("SELECT d.*, o.name FROM dogs d JOIN owners o ON o.id = d.owner_id ORDER BY o.name LIMIT 9")
	db.Query(withDogs + " ORDER BY d.name LIMIT 9")
	db.Query(withDogs + " WHERE o.id = ? ORDER BY o.name LIMIT 9")

	// One row for each parent, or it may be.
	db.Query("SELECT u.* FROM users u JOIN profiles p ON p.user_id = u.id LIMIT 9")
	db.Query("SELECT u.* FROM users u JOIN badge b ON b.user_id = u.id LIMIT 9")
	db.Query("SELECT u.* FROM users u JOIN logins l ON l.email = u.email LIMIT 9")
	db.Query("SELECT p.* FROM posts p JOIN post_tags l ON l.post_id = p.id WHERE l.tag_id = ? LIMIT 9")
	db.Query("SELECT p.* FROM posts p JOIN post_tags l ON l.post_id = p.id JOIN tags t ON t.id = l.tag_id WHERE t.slug = ? LIMIT 9")
}
