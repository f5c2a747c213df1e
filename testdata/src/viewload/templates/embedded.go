package templates

import (
	"embed"
	"html/template"
	"io"
	"io/fs"

	"example.com/fixtures/viewload/kennel"
	"example.com/fixtures/viewload/ui"
)

var (
	//go:embed pages
	files embed.FS

	//go:embed report.txt
	report string
)

type server struct{ pages *template.Template }

func newServer() (*server, error) {
	pages, err := template.ParseFS(files, "pages/*.html")
	if err != nil {
		return nil, err
	}
	return &server{pages: pages}, nil
}

func (s *server) render(w io.Writer, name string, data any) { s.pages.ExecuteTemplate(w, name, data) }

func (s *server) list(w io.Writer, dogs []kennel.Dog) {
	s.pages.Execute(w, page{Dogs: dogs}) // want `each of .Dogs \(template row.html, line 2\) via Dog.OwnerName`
	s.pages.ExecuteTemplate(w, "row", dogs[0])
	s.pages.ExecuteTemplate(w, "missing", dogs)
	s.render(w, "list.html", map[string]any{"Dogs": dogs}) // want `viewload: s.render runs`
	s.render(w, "tags.html", map[string]any{"Dogs": dogs})
}

func parsePage(name string) *template.Template {
	return template.Must(template.New(name).ParseFS(files, "pages/"+name, "pages/row.html"))
}

var byName = map[string]*template.Template{"list": parsePage("list.html"), "tags": parsePage("tags.html")}

func sources(w io.Writer, dogs []kennel.Dog) {
	template.Must(template.New("report").Parse(report)).Execute(w, dogs) // want `template report, line 3`
	byName["list"].Execute(w, page{Dogs: dogs})                          // want `template row.html`
	byName["tags"].Execute(w, page{Dogs: dogs})

	html, _ := fs.Sub(ui.Files, "html")
	template.Must(template.ParseFS(html, "home.html")).Execute(w, dogs) // want `template home.html, line 1`

	template.Must(template.ParseFS(files, "missing/*")).Execute(w, dogs)
	template.Must(template.ParseFiles("report.txt")).Execute(w, dogs)
}
