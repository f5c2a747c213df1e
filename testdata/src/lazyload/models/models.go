// Package models has getters that load a field when it is nil, and loaders for whole lists.
package models

import "gorm.io/gorm"

var DB *gorm.DB

type Owner struct{ ID int }

type Dog struct {
	ID, OwnerID int
	Owner       *Owner
	Vet         *Owner
}

func (d *Dog) LoadOwner() error {
	if d.Owner != nil {
		return nil
	}
	d.Owner = new(Owner)
	return DB.First(d.Owner, d.OwnerID).Error
}

func (d *Dog) GetVet() *Owner {
	if d.Vet != nil {
		return d.Vet
	}
	var vet Owner
	DB.First(&vet, d.ID)
	return &vet
}

func (d *Dog) Card() error { return d.LoadOwner() }

type Dogs []*Dog

func (dogs Dogs) LoadOwners() {
	var owners []*Owner
	DB.Find(&owners)
	for i, d := range dogs {
		d.Owner = owners[i]
	}
}

func (dogs Dogs) LoadAll() { dogs.LoadOwners() }

func Plain() (dogs []*Dog) {
	DB.Find(&dogs)
	return dogs
}

func Preloaded() (dogs []*Dog) {
	DB.Preload("Owner").Find(&dogs)
	return dogs
}
