package good

import (
	"io"
	"text/template"

	"github.com/jmoiron/sqlx"
)

var db *sqlx.DB

type Dog struct {
	ID, OwnerID int
	Name        string
}

type Owner struct {
	ID   int
	Name string
	Dogs []Dog
}

func show(w io.Writer, owners []Owner) error {
	if err := loadDogs(owners); err != nil { // one query with IN
		return err
	}
	return page.Execute(w, owners)
}

var page = template.Must(template.New("owners").Parse(`{{range .}}{{.Name}}: {{len .Dogs}}{{end}}`))

func loadDogs(owners []Owner) error {
	var ids []int
	index := map[int]int{}
	for i, owner := range owners {
		ids, index[owner.ID] = append(ids, owner.ID), i
	}
	query, args, err := sqlx.In("SELECT * FROM dogs WHERE owner_id IN (?)", ids)
	if err != nil {
		return err
	}
	var dogs []Dog
	err = db.Select(&dogs, query, args...)
	for _, dog := range dogs {
		owner := &owners[index[dog.OwnerID]]
		owner.Dogs = append(owner.Dogs, dog)
	}
	return err
}
