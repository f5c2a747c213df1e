package templates

import (
	"io"
	"text/template"

	"example.com/fixtures/viewload/kennel"
)

type page struct {
	Dogs   []kennel.Dog
	Owners []*kennel.Owner
	Best   kennel.Dog
	Me     *kennel.Owner
}

const listText = `Dogs:
{{range .Dogs}}{{.OwnerName | shout}} {{.OwnerName}}{{end}}`

var list = template.Must(template.New("list").Parse(listText))

func data(w io.Writer, dogs []kennel.Dog) {
	list.Execute(w, page{Dogs: dogs})             // want `viewload: list.Execute runs one query for each of .Dogs \(template list, line 2\) via Dog.OwnerName → Name → sql.DB.QueryRow`
	list.Execute(w, &page{Dogs: dogs})            // want `Dog.OwnerName`
	list.Execute(w, struct{ Dogs any }{dogs})     // want `Dog.OwnerName`
	list.Execute(w, map[string]any{"Dogs": dogs}) // want `Dog.OwnerName`
	list.Execute(w, map[string]any{"Cats": dogs})
	list.Execute(w, page{Dogs: []kennel.Dog{{ID: 1}}})
	list.Execute(w, nil)
}

func run(text string, data any) {
	template.Must(template.New("t").Parse(text)).Execute(io.Discard, data)
}

func actions(p page) {
	run(`{{range $i, $d := .Dogs}}{{if $d.OwnerName}}x{{end}}{{end}}`, p)                        // want `Dog.OwnerName`
	run(`{{with $all := .Dogs}}{{range .}}{{with .}}{{len .OwnerName}}{{end}}{{end}}{{end}}`, p) // want `Dog.OwnerName`
	run(`{{range .Owners}}{{range .Dogs}}{{.OwnerName}}{{end}}{{end}}`, p)                       // want `Dog.OwnerName`
	run(`{{range .Dogs}}{{block "row" .}}{{.OwnerName}}{{end}}{{end}}`, p)                       // want `Dog.OwnerName`
	run(`{{range .Owners}}{{(index .Dogs 0).OwnerName}}{{end}}`, p)                              // want `Dog.OwnerName`
	run(`{{range .Owners}}{{$.Best.OwnerName}}{{end}}`, p)                                       // want `Dog.OwnerName`
	run(`{{range .Dogs}}{{.}}{{end}}`, p)                                                        // want `Dog.String`
	run(`{{printf "%v" .Dogs}}`, p)                                                              // want `Dog.String`

	run(`{{.Best.OwnerName}}{{range .Dogs}}{{.Tag}}{{else}}{{.Best.OwnerName}}{{end}}`, p)
	run(`{{range .Me.GetDogs}}{{.ID}}{{end}}`, p)
	run(`{{range .Dogs}}{{.OwnerName}}{{break}}{{end}}`, p)
	run(`{{range 3}}{{$.Best.OwnerName}}{{end}}`, p)
	run(`{{range .Dogs}}{{.OwnerName}}`, p)
	run(`{{define "a"}}{{template "a" .}}{{end}}{{template "a" .}}{{"%v" | printf}}{{$all := . | index}}`, p)
}

var owners = template.Must(template.New("owners").Parse(`{{range .}}{{len .GetDogs}}{{end}}`))

func lazy(w io.Writer) {
	var all []*kennel.Owner
	kennel.ORM.Find(&all)
	owners.Execute(w, all) // want `Owner.GetDogs`
}

func preloaded(w io.Writer, p page) {
	var all []*kennel.Owner
	kennel.ORM.Preload("Dogs").Find(&all)
	owners.Execute(w, all)
}

func lazyOnce(p page) { run(`{{range .Dogs}}{{len $.Me.GetDogs}}{{end}}`, p) }

func stepwise(w io.Writer, dogs []kennel.Dog) error {
	t := template.New("main").Delims("[[", "]]")
	t, err := t.Parse(`[[range .]][[template "row" .]][[end]]`)
	if err != nil {
		return err
	}
	template.Must(t.New("row").Parse(`[[.OwnerName]]`))
	for _, d := range dogs {
		t.ExecuteTemplate(w, "row", d) // want `each of dogs \(line \d+\) \(template row, line 1\)`
	}
	return t.Execute(w, dogs) // want `template row, line 1`
}

var withFuncs = template.Must(template.New("funcs").Funcs(template.FuncMap{
	"name":  kennel.Name,
	"owner": func(d kennel.Dog) string { return kennel.Name(d.OwnerID) },
	"twice": func(n int) int { return 2 * n },
}).Parse(`{{range .}}{{name .ID}} {{owner .}} {{twice .ID}}{{end}}`))

func funcs(w io.Writer, dogs []kennel.Dog) {
	withFuncs.Execute(w, dogs) // want `in kennel.Name;` `in owner; via owner → kennel.Name`
}
