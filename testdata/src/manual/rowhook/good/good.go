package good

import "gorm.io/gorm"

type Dog struct {
	ID, OwnerID int
	Owner       Owner
}

type Owner struct {
	ID   int
	Name string
}

func list(db *gorm.DB) ([]Dog, error) {
	var dogs []Dog // Dog has no hook
	err := db.Preload("Owner").Find(&dogs).Error
	return dogs, err
}
