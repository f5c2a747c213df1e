package existing

import "fmt"

type Filter struct {
	IDs  []int
	Size int
}

type optional struct{ base }

func (s optional) Find(id int) (Owner, error) { return s.one(id) }

func (s optional) List(filter *Filter) ([]Owner, error) {
	query := many
	if filter.Size > 0 {
		query += fmt.Sprintf(" LIMIT %d", filter.Size)
	}
	return s.selectIn(query, filter.IDs)
}

func hasOptionalLimit(s optional, ids []int) {
	for _, id := range ids {
		fmt.Println(s.Find(id)) // assumes: List gives each key what Find does
	}
}

type paging struct{ base }

func (s paging) Find(id int) (Owner, error) { return s.one(id) }

func (s paging) List(filter *Filter) ([]Owner, error) {
	if filter.Size == 0 {
		filter.Size = 100
	}
	query := many
	if filter.Size > 0 {
		query += fmt.Sprintf(" LIMIT %d", filter.Size)
	}
	return s.selectIn(query, filter.IDs)
}

func hasDefaultLimit(s paging, ids []int) {
	for _, id := range ids {
		fmt.Println(s.Find(id)) // assumes: Load with FindByIDs
	}
}

type cutting struct{ base }

func (s cutting) Find(id int) (Owner, error) { return s.one(id) }

func (s cutting) List(filter Filter) ([]Owner, error) {
	owners, err := s.selectIn(many, filter.IDs)
	return owners[:min(len(owners), 20)], err
}

func cutsOutPage(s cutting, ids []int) {
	for _, id := range ids {
		fmt.Println(s.Find(id)) // assumes: Load with FindByIDs
	}
}

type ignoring struct{ base }

func (s ignoring) Find(id int) (Owner, error)   { return s.one(id) }
func (s ignoring) List(Filter) ([]Owner, error) { return s.selectIn(many, []int{1}) }

func ignoresKeys(s ignoring, ids []int) {
	for _, id := range ids {
		fmt.Println(s.Find(id)) // assumes: Load with FindByIDs
	}
}
