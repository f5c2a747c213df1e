// Package setup gives every query a default limit, which a batch would share among all its keys.
package setup

import "gorm.io/gorm"

func Cap(db *gorm.DB) error {
	return db.Callback().Query().Before("gorm:query").Register("cap", func(tx *gorm.DB) { tx.Limit(3) })
}
