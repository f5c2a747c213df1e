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
	if err := db.Preload("Dogs").Find(&owners).Error; err != nil {
		return err
	}
	for _, owner := range owners {
		fmt.Println(owner.Name)
	}
	return nil
}
