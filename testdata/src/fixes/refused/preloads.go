package refused

import "gorm.io/gorm"

type Kennel struct{ ID, Load uint }

type Boarder struct {
	ID, OwnerID, KennelID uint
	Kennel                *Kennel
}

func changesPreloadedRow(db *gorm.DB, ids []uint) (loads []uint) {
	for _, id := range ids {
		var boarders []Boarder
		db.Preload("Kennel").Where("owner_id = ?", id).Find(&boarders) // refused: gorm-preload-across-keys // assumes: rows may share what is preloaded for them
		for _, b := range boarders {
			b.Kennel.Load++
			loads = append(loads, b.Kennel.Load)
		}
	}
	return loads
}
