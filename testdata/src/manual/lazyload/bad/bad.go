package bad

import (
	"fmt"

	"gorm.io/gorm"
)

type Dog struct {
	ID, OwnerID int
	Name        string
}

type Owner struct {
	ID   int
	Name string
	Dogs []Dog
}

func example(db *gorm.DB) error {
	var owners []Owner
	if err := db.Find(&owners).Error; err != nil {
		return err
	}
	for _, owner := range owners {
		var dogs []Dog
		if err := db.Model(&owner).Association("Dogs").Find(&dogs); err != nil {
			return err
		}
		fmt.Println(owner.Name, len(dogs))
	}
	return nil
}
