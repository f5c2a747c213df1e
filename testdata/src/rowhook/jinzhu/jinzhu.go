package jinzhu

import "github.com/jinzhu/gorm"

type Owner struct {
	ID   uint
	Dogs []Dog
}

type Dog struct {
	ID, OwnerID uint
	Toys        int `gorm:"-"`
}

func (d *Dog) AfterFind(scope *gorm.Scope) error {
	return scope.NewDB().Table("toys").Where("dog_id = ?", d.ID).Count(&d.Toys).Error
}

func lists(db *gorm.DB) (owners []Owner) {
	var dogs []Dog
	db.Find(&dogs)                         // want `rowhook: the hook Dog.AfterFind`
	db.Model(&Owner{ID: 1}).Related(&dogs) // want `rowhook`
	db.Preload("Dogs").Find(&owners)       // want `rowhook: .*row in Dogs`
	db.First(&Dog{})
	db.Table("dogs").Scan(&dogs)
	return owners
}
