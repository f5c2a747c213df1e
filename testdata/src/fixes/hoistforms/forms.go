// Package hoistforms shows the code that a read gets which does not vary.
package hoistforms

import (
	"database/sql"
	"fmt"
)

func loadLimit(db *sql.DB) (limit int, err error) {
	err = db.QueryRow("SELECT age FROM limits").Scan(&limit)
	return limit, err
}

func onlyReturnFollows(db *sql.DB, ages []int) error {
	for _, age := range ages {
		// The limit is the same for all breeds.
		limit, err := loadLimit(db)
		if err != nil {
			return err
		}
		fmt.Println(age > limit)
	}
	return nil
}

func moreFollows(db *sql.DB, ages []int) error {
	for _, age := range ages {
		limit, err := loadLimit(db)
		if err != nil {
			return err
		}
		fmt.Println(age > limit)
	}
	fmt.Println("done")
	return nil
}

func knownToHaveElements(db *sql.DB, ages []int) error {
	if len(ages) == 0 {
		return sql.ErrNoRows
	}
	for _, age := range ages {
		limit, err := loadLimit(db)
		if err != nil {
			return err
		}
		limit += age
		fmt.Println(limit)
	}
	return nil
}

func forSomeElements(db *sql.DB, ages []int) error {
	for _, age := range ages {
		if age == 0 {
			continue
		}
		limit, err := loadLimit(db)
		if err != nil {
			return err
		}
		fmt.Println(age > limit)
	}
	return nil
}
