// Package cartesian joins two lists to one parent.
package cartesian

import (
	"database/sql"

	"gorm.io/gorm"
)

const (
	comments = " LEFT JOIN comments c ON c.post_id = posts.id"
	likes    = " LEFT JOIN likes l ON l.post_id = posts.id"
	tags     = " LEFT JOIN post_tags pt ON pt.post_id = posts.id LEFT JOIN tags t ON t.id = pt.tag_id"
	both     = " FROM posts" + comments + likes
)

func products(db *sql.DB) {
	db.Query("SELECT posts.title, c.body, t.name FROM posts" + comments + tags)                                                                    // want `cartesian: db.Query joins both comments and post_tags to posts, which gives a row for every pair of them; load each in a query of its own`
	db.Query("SELECT *" + both + " WHERE posts.id = ?")                                                                                            // want `cartesian`
	db.Query("SELECT DISTINCT c.body, l.user_id" + both)                                                                                           // want `cartesian`
	db.Query("SELECT * FROM posts" + comments + " JOIN likes l ON l.post_id = c.post_id")                                                          // want `cartesian`
	db.Query("SELECT posts.id, COUNT(c.id), SUM(l.weight)" + both + " GROUP BY posts.id")                                                          // want `cartesian: .*inflates COUNT and SUM; aggregate each in a subquery`
	db.Query("SELECT COUNT(DISTINCT c.id), SUM(l.weight)" + both)                                                                                  // want `cartesian: .*inflates SUM;`
	db.Query("SELECT * FROM departments d JOIN employees e ON e.department_id = d.id JOIN projects p ON p.department_id = d.id")                   // want `cartesian`
	db.Query("SELECT SUM(o.total), COUNT(a.id) FROM users u JOIN orders o ON o.user_id = u.id JOIN addresses a ON a.user_id = u.id GROUP BY u.id") // want `cartesian`
}

func quiet(db *sql.DB) {
	db.Query("SELECT * FROM users u JOIN employees e ON e.user_id = u.id JOIN posts p ON p.user_id = u.id")
	db.Query("SELECT * FROM orders o JOIN invoices i ON i.order_id = o.id JOIN order_items l ON l.order_id = o.id")
	db.Query("SELECT * FROM posts" + comments + " JOIN replies r ON r.comment_id = c.id")
	db.Query("SELECT * FROM posts" + tags)
	db.Query("SELECT * FROM posts" + comments + " JOIN users u ON u.id = posts.author_id")
	db.Query("SELECT * FROM posts" + comments + " JOIN post_stats s ON s.post_id = posts.id")
	db.Query("SELECT * FROM posts" + comments + " JOIN (SELECT post_id, count(*) n FROM likes GROUP BY 1) l ON l.post_id = posts.id")
	db.Query("SELECT *" + both + " AND l.user_id = ?")
	db.Query("SELECT *" + both + " AND l.user_id = c.user_id")
	db.Query("SELECT *" + both + " WHERE l.id IS NULL")
	db.Query("SELECT DISTINCT posts.*" + both)
	db.Query("SELECT posts.id, COUNT(DISTINCT c.id), MAX(l.at)" + both + " GROUP BY posts.id")
	db.Query("SELECT *" + both + " WHERE (")
}

type Post struct {
	ID       int64
	Comments []Comment
	Likes    []Like
}

type Comment struct{ ID, PostID int64 }

type Like struct{ ID, PostID int64 }

func chains(db *gorm.DB) (posts []Post) {
	db.Joins("Comments").Joins("Likes").Find(&posts) // want `cartesian: .*\(Preload\)`
	db.Preload("Comments").Preload("Likes").Find(&posts)
	return posts
}

func countedAndListed(db *gorm.DB) (posts []Post, total int64) {
	q := db.Model(&Post{}).Joins(comments).Joins(likes)
	q.Count(&total) // want `cartesian: .*inflates COUNT`
	q.Find(&posts)
	return posts, total
}
