package bad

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
	db.Joins("LEFT JOIN dogs ON dogs.owner_id = owners.id").Order("owners.name").Offset(1).Limit(2).Find(&owners)
	return owners
}

func slice(db *gorm.DB) []Owner {
	var owners []Owner
	db.Preload("Dogs").Order("name").Find(&owners)
	return owners[1:3]
}
