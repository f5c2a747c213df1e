// Package gormchains holds GORM's ways of carrying a key.
package gormchains

import "gorm.io/gorm"

type Owner struct {
	ID   int
	Name string
}

func chains(db *gorm.DB) {
	var owners []Owner
	db.Find(&owners)
	for _, o := range owners {
		var other Owner
		db.Where("id = ?", o.ID).First(&other) // want `loopquery: db…First runs one query for each row of owners.*; .* keyed on o.ID via gorm.DB.First`

		query := db.Model(&Owner{})
		if o.Name != "" {
			query = query.Where("name = ?", o.Name)
		}
		var n int64
		query.Count(&n) // want `loopquery`
	}
}

func keyInDestination(db *gorm.DB, ids []int) {
	for _, id := range ids {
		owner := Owner{ID: id}
		db.First(&owner) // want `loopquery`
	}
	for range ids {
		var owner Owner
		db.First(&owner, 1) // want `invariant`
	}
}

func rawVerbs(db *gorm.DB, ids []int) {
	for _, id := range ids {
		var n int
		db.Raw("SELECT count(*) FROM dogs WHERE owner_id = ?", id).Scan(&n) // want `loopquery`
		db.Raw("DELETE FROM dogs WHERE id = ? RETURNING id", id).Scan(&n)   // want `loopwrite`
		db.Model(&Owner{ID: id}).Update("name", "x")                        // want `loopwrite: .*CASE`
		db.Transaction(func(tx *gorm.DB) error {
			return tx.Delete(&Owner{}, id).Error // want `loopwrite: tx.Delete`
		})
	}
}

func onlyBuilds(db *gorm.DB, names, tables []string) {
	query := db.Model(&Owner{})
	for _, name := range names {
		query = query.Or("name = ?", name).Preload("Dogs")
	}
	query.Find(&[]Owner{})
	for _, table := range tables {
		var n int64
		db.Table(table).Count(&n)
	}
}

func dryRuns(db *gorm.DB, ids []int) {
	for _, id := range ids {
		db.ToSQL(func(tx *gorm.DB) *gorm.DB { return tx.First(&Owner{}, id) })
		db.Session(&gorm.Session{DryRun: true}).First(&Owner{}, id)
	}
}
