package bad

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
}

func (o Owner) Dogs() ([]Dog, error) {
	var dogs []Dog
	err := db.Select(&dogs, "SELECT * FROM dogs WHERE owner_id = ?", o.ID)
	return dogs, err
}

var page = template.Must(template.New("owners").Parse(`{{range .}}{{.Name}}: {{len .Dogs}}{{end}}`))

func show(w io.Writer, owners []Owner) error { return page.Execute(w, owners) }
