package bad

import "database/sql"

func counts(db *sql.DB) (*sql.Rows, error) {
	rows, err := db.Query(`SELECT p.id, COUNT(c.id), COUNT(l.id) FROM posts p
	LEFT JOIN comments c ON c.post_id = p.id
	LEFT JOIN likes l ON l.post_id = p.id
	GROUP BY p.id`)
	return rows, err
}
