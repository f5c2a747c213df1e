package main

import (
	"fmt"
	"strings"

	"gorm.io/gorm"
)

func OwnerGet(db *gorm.DB, where string, args ...any) (*Owner, error) {
	var owners []*Owner
	if err := db.Where(where, args...).Find(&owners).Error; err != nil {
		return nil, err
	}
	if len(owners) == 0 {
		return nil, nil
	}
	owners[0].Name = strings.ToUpper(owners[0].Name) + "!"
	return owners[0], nil
}

func OwnerGetByID(db *gorm.DB, id uint) (*Owner, error) {
	return OwnerGet(db, "id=?", id)
}

var _ = add("a getter behind a function that names the condition", namesCondition)

func namesCondition(db *gorm.DB, ids []uint) (names []string, _ error) {
	for _, id := range ids {
		owner, err := OwnerGetByID(db, id) // assumes: Load with OwnerGetByIDs
		if err != nil {
			return nil, err
		}
		if owner != nil {
			names = append(names, owner.Name)
		}
	}
	return names, nil
}

func DogCount(db *gorm.DB, where string, args ...any) (int64, error) {
	var count int64
	err := db.Model(&Dog{}).Where(where, args...).Count(&count).Error
	return count, err
}

var _ = add("a getter that the loop gives its condition", givesCondition)

func givesCondition(db *gorm.DB, ids []uint) (counts []string, _ error) {
	for _, id := range ids {
		count, err := DogCount(db, "owner_id = ?", id) // assumes: Load with DogCountByOwnerIDs
		if err != nil {
			return nil, err
		}
		counts = append(counts, fmt.Sprint(count))
	}
	return counts, nil
}
