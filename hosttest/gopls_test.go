package hosttest

import (
	"encoding/json"
	"fmt"
	"go/format"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The build is also the check that the analyzer compiles against the older x/tools of gopls.
func TestGopls(t *testing.T) {
	t.Setenv("GOPLSCACHE", t.TempDir())
	shop := newShop(t)
	program := filepath.Join(t.TempDir(), "gopls.exe") // the suffix is harmless outside Windows
	progress := shop.run(0, nplusonelint, "build-gopls", "-o", program, "-source", root, "-batch-size=77", "-queries=kv.Client.Get")
	expectText(t, progress, "[1/2] fetching", "[2/2] compiling", "wrote "+program)
	version := strings.Fields(shop.run(0, program, "version"))[1]
	expectText(t, progress, "gopls "+version)
	expectText(t, project{t, root}.read("docs/integrations.md"), "gopls "+version)

	e := startEditor(shop, program)
	e.open("api/api.go")
	e.await(acrossPackages)
	e.open("kv/kv.go")
	e.await(declaredQuery)

	e.open("orders/orders.go")
	found := e.await(firstFix, secondFix)
	expectSeverities(shop, e.name, found)
	e.quickFix(found[0])
	e.quickFix(e.await(fmt.Sprintf("orders/orders.go:%d loopquery", lineOf(e.text, "SELECT price")))[0])
	expectText(t, e.text, "77")
	if formatted, err := format.Source([]byte(e.text)); err != nil || string(formatted) != e.text {
		t.Errorf("the quick fixes are not formatted (%v):\n%s", err, e.text)
	}

	// gopls publishes type errors before it runs analyzers, so an empty list would prove nothing.
	// With one new loop, a list that holds only that one shows that the others have cleared.
	fixed := e.text
	e.change(fixed + "\nfunc Cancel(db *sql.DB, ids []int) {\n\tfor _, id := range ids {\n\t\t_, _ = db.Exec(\"DELETE FROM orders WHERE id = ?\", id)\n\t}\n}\n")
	e.await(fmt.Sprintf("orders/orders.go:%d loopwrite", strings.Count(fixed, "\n")+4))
	e.change(fixed)
	e.await()
}

// expectSeverities compares the diagnostics of a file with the impacts that the command gives.
func expectSeverities(p project, name string, found []diagnostic) {
	p.t.Helper()
	severities := map[string]int{"high": 2, "medium": 3, "low": 4} // warning, information, hint
	annotations := p.run(3, nplusonelint, "-format=github", "./...")
	for _, d := range found {
		impact := regexp.MustCompile(fmt.Sprintf(`%s,line=%d,.* (\w+) impact`, name, d.Range.Start.Line+1)).FindStringSubmatch(annotations)
		if impact == nil || d.Severity != severities[impact[1]] || !strings.HasSuffix(d.Link.Href, "/docs/rules.md#"+d.Code) {
			p.t.Errorf("got %+v for\n%s", d, annotations)
		}
	}
}

func TestBuildGoplsExplainsACompileError(t *testing.T) {
	source := project{t, t.TempDir()}
	source.write("go.mod", project{t, root}.read("go.mod"))
	check(t, os.Mkdir(filepath.Join(source.dir, "analyzer"), 0o700))
	source.write("analyzer/analyzer.go", "package analyzer\n\nvar _ = absent\n")
	output := source.run(1, nplusonelint, "build-gopls", "-o", "gopls", "-source", ".")
	expectText(t, output, "could not build gopls", "undefined: absent")
	if _, err := os.Stat(filepath.Join(source.dir, "gopls")); err == nil {
		t.Error("a failed build left a program")
	}
}

// An editor works on the file that it opened last, and never saves.
type editor struct {
	*lspClient
	project    project
	name, text string
	version    int
}

func startEditor(p project, program string) *editor {
	p.t.Helper()
	e := &editor{lspClient: startServer(p, program), project: p}
	call[object](e.lspClient, "initialize", object{"rootUri": e.uri(), "capabilities": object{}})
	e.notify("initialized", object{})
	return e
}

func (e *editor) uri() string {
	path := filepath.ToSlash(filepath.Join(e.project.dir, e.name))
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(path, "/")}).String()
}

func (e *editor) open(name string) {
	e.t.Helper()
	e.name, e.text, e.version = name, e.project.read(name), 1
	e.notify("textDocument/didOpen", object{
		"textDocument": object{"uri": e.uri(), "languageId": "go", "version": e.version, "text": e.text},
	})
}

func (e *editor) change(text string) {
	e.t.Helper()
	e.text = text
	e.version++
	e.notify("textDocument/didChange", object{
		"textDocument":   object{"uri": e.uri(), "version": e.version},
		"contentChanges": []object{{"text": text}},
	})
}

// await waits until the current text has these findings, and no other diagnostics.
func (e *editor) await(want ...string) []diagnostic {
	e.t.Helper()
	for {
		m := e.receive()
		if m.Method != "textDocument/publishDiagnostics" {
			continue
		}
		var published struct {
			URI         string
			Version     int
			Diagnostics []diagnostic
		}
		check(e.t, json.Unmarshal(m.Params, &published))
		if published.URI != e.uri() || published.Version != e.version {
			continue
		}
		// gopls lists them by analyzer, and so by impact.
		slices.SortStableFunc(published.Diagnostics, func(a, b diagnostic) int { return a.Range.Start.Line - b.Range.Start.Line })
		var got []string
		for _, d := range published.Diagnostics {
			if d.Source != "nplusonelint" {
				e.t.Fatalf("%s: %s in\n%s", d.Source, d.Message, e.text)
			}
			got = append(got, fmt.Sprintf("%s:%d %s", e.name, d.Range.Start.Line+1, d.Code))
		}
		if slices.Equal(got, want) {
			return published.Diagnostics
		}
		e.t.Logf("published %q, waiting for %q", got, want)
	}
}

func (e *editor) quickFix(d diagnostic) {
	e.t.Helper()
	type codeAction struct {
		Edit struct {
			DocumentChanges []struct{ Edits []textEdit }
		}
	}
	actions := call[[]codeAction](e.lspClient, "textDocument/codeAction", object{
		"textDocument": object{"uri": e.uri()},
		"range":        d.Range,
		"context":      object{"diagnostics": []diagnostic{d}, "only": []string{"quickfix"}},
	})
	if len(actions) != 1 || len(actions[0].Edit.DocumentChanges) == 0 {
		e.t.Fatalf("want one quick fix, got %+v", actions)
	}
	var edits []textEdit
	for _, change := range actions[0].Edit.DocumentChanges {
		edits = append(edits, change.Edits...)
	}
	e.change(applyEdits(e.text, edits))
}
