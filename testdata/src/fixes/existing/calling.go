package existing

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jmoiron/sqlx"
)

type strict struct{ base }

func (s strict) Find(id int) (Owner, error) { return s.one(id) }

// FindMany fails for an empty list, as sqlx.In does.
func (s strict) FindMany(ids []int) (map[int]Owner, error) {
	owners, err := s.selectIn(many, ids)
	if err != nil {
		return nil, err
	}
	byID := map[int]Owner{}
	for _, o := range owners {
		byID[o.ID] = o
	}
	return byID, nil
}

func needsKeys(s strict, ids []int) {
	for _, id := range ids {
		fmt.Println(s.Find(id)) // assumes: Load with loadOwnersByIDs
	}
}

type sorting struct{ base }

func (s sorting) Find(id int) (Owner, error) { return s.one(id) }

func (s sorting) FindMany(ids []int) ([]Owner, error) {
	slices.Sort(ids)
	return s.selectIn(many, ids)
}

func wouldReorderLoop(s sorting, ids []int) {
	for _, id := range ids {
		fmt.Println(s.Find(id)) // assumes: Load with FindByIDs
	}
}

type trimming struct{ base }

func (s trimming) Find(id int) (Owner, error) {
	o, err := s.one(id)
	if err != nil {
		return Owner{}, err
	}
	o.Name = strings.TrimSpace(o.Name)
	return o, nil
}

func (s trimming) FindMany(ids []int) ([]Owner, error) { return s.selectIn(many, ids) }

func wouldSkipConversion(s trimming, ids []int) {
	for _, id := range ids {
		fmt.Println(s.Find(id)) // assumes: Load with FindByIDs
	}
}

// loadToyNamesByIDs is what an earlier run has written.
func loadToyNamesByIDs(db *sqlx.DB, ids []int) (map[int]string, error) {
	result := make(map[int]string, len(ids))
	for chunk := range slices.Chunk(ids, 1000) {
		query, args, err := sqlx.In("SELECT name, id FROM toys WHERE id IN (?)", chunk)
		if err != nil {
			return nil, err
		}
		rows, err := db.Query(query, args...)
		if err != nil {
			return nil, err
		}
		for rows.Next() {
			var toyName string
			var id int
			if err := rows.Scan(&toyName, &id); err != nil {
				_ = rows.Close()
				return nil, err
			}
			result[id] = toyName
		}
		_ = rows.Close()
		if err := rows.Err(); err != nil {
			return nil, err
		}
	}
	return result, nil
}

func sharesWithEarlierRun(db *sqlx.DB, ids []int) {
	for _, id := range ids {
		var title string
		if err := db.Get(&title, "SELECT name FROM toys WHERE id = ?", id); err == nil { // assumes: Load with loadToyNamesByIDs
			fmt.Println(title)
		}
	}
}
