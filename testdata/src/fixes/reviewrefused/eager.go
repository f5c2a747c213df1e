package reviewrefused

import "gorm.io/gorm"

type Keeper struct {
	ID   uint
	Pets []Pet
}

type Pet struct{ ID, KeeperID uint }

func countsUnderPreload(db *gorm.DB) (counts []int64, _ error) {
	var keepers []Keeper
	db.Find(&keepers)
	for _, k := range keepers {
		var pets []Pet
		if err := db.Where("keeper_id = ?", k.ID).Find(&pets).Error; err != nil { // refused: none
			return nil, err
		}
		for _, p := range pets {
			var toys int64
			db.Table("toys").Where("pet_id = ?", p.ID).Count(&toys) // refused: key-batched-this-run
			counts = append(counts, toys)
		}
	}
	return counts, nil
}
