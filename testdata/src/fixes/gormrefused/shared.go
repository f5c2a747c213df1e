package gormrefused

import (
	"fmt"

	"gorm.io/gorm"
)

var shard string

type Sharded struct{ ID uint }

func (Sharded) TableName() string { return shard }

func changesShard(db *gorm.DB, ids []uint) {
	for _, id := range ids {
		shard = fmt.Sprint("part", id%2)
		var row Sharded
		db.First(&row, id) // refused: input-assigned
	}
}

type Step struct {
	ID, PreviousID uint
	Body           []byte
}

func linksToPreviousRow(db *gorm.DB, steps []Step) {
	for i := range steps {
		if i > 0 {
			steps[i].PreviousID = steps[i-1].ID
		}
		db.Create(&steps[i]) // refused: write-reads-earlier-key
	}
}

func reusesBuffer(db *gorm.DB, ids []uint) {
	body := make([]byte, 1)
	for _, id := range ids {
		body[0] = byte(id)
		db.Create(&Step{Body: body}) // refused: write-value-may-change
	}
}

func reportsProgress(db *gorm.DB, ids []uint) (done int, _ error) {
	for _, id := range ids {
		done++
		if err := db.Create(&Step{PreviousID: id}).Error; err != nil { // refused: write-reads-changed-variable
			return done, err
		}
	}
	return done, nil
}
