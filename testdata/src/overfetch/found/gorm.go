package found

import (
	"context"
	"encoding/json"
	"fmt"

	jinzhu "github.com/jinzhu/gorm"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"example.com/fixtures/fixes/gormdb"
)

type Owner = gormdb.Owner

func unread(db *gorm.DB) {
	var owners []Owner
	db.Preload("Dogs").Preload("Cars").Find(&owners) // want `overfetch: Preload\("Dogs"\) loads Dogs, which nothing reads; remove the call`
	for i := range owners {
		o := &owners[i]
		fmt.Println(o.Name, o.Cars)
	}
}

func nested(db *gorm.DB) {
	owner := new(Owner)
	if result := db.Preload("Dogs.Toys").First(owner); result.Error == nil { // want `overfetch: .*loads Dogs.Toys, which nothing reads; load only "Dogs"`
		fmt.Println(owner.Dogs[0].Name)
	}
}

func counted(db *gorm.DB) (total int64, n int) {
	var owners []Owner
	q := db.Model(&Owner{}).Preload("Dogs") // want `overfetch`
	q.Count(&total)
	q.Find(&owners)
	return total, len(owners)
}

func batches(ctx context.Context, db *gorm.DB) error {
	return gorm.G[Owner](db).Preload("Dogs", nil).FindInBatches(ctx, 10, func(owners []Owner, _ int) error { // want `overfetch`
		fmt.Println(len(owners))
		return nil
	})
}

func old(db *jinzhu.DB) int {
	var owners []Owner
	db.Preload("Dogs").Find(&owners) // want `overfetch`
	return len(owners)
}

var kept []Owner

type Kennel struct {
	ID   uint
	Dogs []gormdb.Dog `gorm:"foreignKey:OwnerID"`
	Size int          `gorm:"-"`
}

func (k *Kennel) AfterFind(*gorm.DB) error {
	k.Size = len(k.Dogs)
	return nil
}

type Yard struct {
	ID   uint
	Dogs []gormdb.Dog `gorm:"foreignKey:OwnerID"`
}

func (y Yard) size() int { return len(y.Dogs) }

func quiet(db *gorm.DB, out *[]Owner, sink chan Owner, name string) (result []Owner, other any) {
	var read, encoded, sent, stored, boxed, deep, captured, appended, unknown, all, scanned []Owner
	db.Preload("Dogs").Find(&read)
	fmt.Println(len(read[0].Dogs))
	db.Preload("Dogs").Find(&encoded)
	json.Marshal(encoded)
	db.Preload("Dogs").Find(&sent)
	sink <- sent[0]
	db.Preload("Dogs").Find(&stored)
	kept = stored[1:]
	db.Preload("Dogs").Find(&boxed)
	other = boxed
	db.Preload("Dogs.Toys").Find(&deep)
	fmt.Println(deep[0].Dogs)
	defer func() { fmt.Println(captured[0].Dogs) }()
	db.Preload("Dogs").Find(&captured)
	db.Preload("Dogs").Find(&appended)
	kept = append(kept, appended...)
	db.Preload(name).Find(&unknown)
	db.Preload(clause.Associations).Find(&all)
	db.Preload("Dogs").Scan(&scanned)
	db.Preload("Dogs").Find(out)
	db.Preload("Dogs").Find(&result)
	db.Preload("Dogs").Find(&kept)
	alias := out
	db.Preload("Dogs").Find(alias)

	var kennel Kennel
	db.Preload("Dogs").First(&kennel)
	var yard Yard
	db.Preload("Dogs").First(&yard)
	fmt.Println(kennel.Size, yard.size())

	var first, second []Owner
	q := db.Preload("Dogs").Session(&gorm.Session{})
	q.Find(&first)
	q.Find(&second)
	fmt.Println(second)
	return
}
