package existing

import "fmt"

type finder interface {
	Get(id int) (Owner, error)
	GetMany(ids []int) ([]Owner, error)
}

type decorated struct{ base }

func (s decorated) Get(id int) (Owner, error)          { return s.one(id) }
func (s decorated) GetMany(ids []int) ([]Owner, error) { return s.selectIn(many, ids) }

// A redactor has the GetMany of what it wraps, which does not redact.
type redactor struct{ finder }

func (r redactor) Get(id int) (Owner, error) {
	o, err := r.finder.Get(id)
	if err != nil {
		return Owner{}, err
	}
	return Owner{ID: o.ID}, nil
}

var _, _ finder = decorated{}, redactor{}

func wouldBypassDecorator(s finder, ids []int) {
	for _, id := range ids {
		fmt.Println(s.Get(id)) // assumes: Load with GetByIDs
	}
}
