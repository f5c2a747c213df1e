package hoistrefused

import (
	"bytes"
	"database/sql"
	"fmt"

	"gorm.io/gorm"
	"xorm.io/xorm"
)

func letterhead(db *sql.DB) (*bytes.Buffer, error) {
	var text []byte
	err := db.QueryRow("SELECT name FROM owners WHERE id = 1").Scan(&text)
	return bytes.NewBuffer(text), err
}

func printsToResult(db *sql.DB, ids []int) error {
	for _, id := range ids {
		letter, err := letterhead(db) // refused: once-result-changed
		if err != nil {
			return err
		}
		fmt.Fprint(letter, id)
	}
	return nil
}

type countedOwner struct{ ID uint }

var ownersSeen int

func (*countedOwner) AfterFind(*gorm.DB) error { ownersSeen++; return nil }

type ownedDog struct {
	ID, OwnerID uint
	Owner       countedOwner
}

func preloadsHook(db *gorm.DB, ids []uint) (sum uint) {
	for _, id := range ids {
		var dog ownedDog
		db.Preload("Owner").First(&dog, 1) // refused: once-preload-hooks
		sum += id + dog.Owner.ID
	}
	return sum
}

func sessionHoldsCondition(engine *xorm.Engine, ids []int64) (sum int64) {
	session := engine.NewSession()
	session.Where("age > 4")
	for _, id := range ids {
		n, _ := session.Count(new(ownedDog)) // refused: once-shared-chain
		sum += id + n
	}
	return sum
}
