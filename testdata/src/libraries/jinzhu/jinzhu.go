// Package jinzhu holds calls of the first version of GORM.
package jinzhu

import "github.com/jinzhu/gorm"

type Owner struct {
	ID   int
	Dogs []Dog
}

type Dog struct{ ID, OwnerID int }

func perRow(db *gorm.DB, owners []Owner) {
	for _, o := range owners {
		var dogs []Dog
		db.Where("owner_id = ?", o.ID).Find(&dogs) // want `loopquery: .*IN \(\?\)`
		db.Create(&Dog{OwnerID: o.ID})             // want `loopwrite`
		db.Transaction(func(tx *gorm.DB) error {
			return tx.Delete(&Dog{}, "owner_id = ?", o.ID).Error // want `loopwrite`
		})
	}
}

func relations(db *gorm.DB, owners []Owner) {
	for _, o := range owners {
		var dogs []Dog
		db.Model(&o).Related(&dogs)              // want `lazyload`
		db.Model(&o).Association("Dogs").Count() // want `lazyload`
		db.Preload("Dogs").Preloads(&o)          // want `lazyload`
	}
}

func rawVerbs(db *gorm.DB, ids []int) {
	for _, id := range ids {
		db.Raw("SELECT * FROM dogs WHERE id = ?", id).Scan(&Dog{})           // want `loopquery`
		db.Raw("DELETE FROM dogs WHERE id = ? RETURNING *", id).Scan(&Dog{}) // want `loopwrite`
		db.Exec("DELETE FROM dogs WHERE id = ?", id)                         // want `loopwrite`
	}
}

func batched(db *gorm.DB, owners []Owner, tables []string) {
	query := db.Preload("Dogs")
	for _, o := range owners {
		if !db.NewRecord(o) {
			query = query.Or("id IN ?", db.Table("dogs").Select("owner_id").Where("id = ?", o.ID).SubQuery())
		}
	}
	query.Find(&[]Owner{})
	db.Preload("Dogs").Preloads(&owners)
	for _, table := range tables {
		var n int
		db.Table(table).Count(&n)
	}
}

func readsResults(db *gorm.DB) {
	rows, _ := db.Model(&Dog{}).Rows()
	defer rows.Close()
	for rows.Next() {
		db.ScanRows(rows, &Dog{})
	}
}
