package good

import "database/sql"

func counts(db *sql.DB) (*sql.Rows, error) {
	rows, err := db.Query(`SELECT p.id,
	(SELECT COUNT(*) FROM comments c WHERE c.post_id = p.id),
	(SELECT COUNT(*) FROM likes l WHERE l.post_id = p.id)
	FROM posts p`)
	return rows, err
}
