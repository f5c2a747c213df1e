package bad

import "gorm.io/gorm"

type Dog struct {
	ID, OwnerID int
	Owner       Owner
}

type Owner struct {
	ID   int
	Name string
}

func (d *Dog) AfterFind(tx *gorm.DB) error {
	return tx.First(&d.Owner, d.OwnerID).Error
}

func list(db *gorm.DB) ([]Dog, error) {
	var dogs []Dog
	err := db.Find(&dogs).Error
	return dogs, err
}
