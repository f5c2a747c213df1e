package good

import "gorm.io/gorm"

type Dog struct {
	ID, OwnerID int
	Name        string
}

type Owner struct {
	ID   int
	Name string
	Dogs []Dog
}

func page(db *gorm.DB) []Owner {
	var owners []Owner
	db.Preload("Dogs").Order("name").Offset(1).Limit(2).Find(&owners)
	return owners
}
