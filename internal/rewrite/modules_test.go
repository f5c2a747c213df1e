package rewrite_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/fixtest"
)

// findingsOf analyses the root package of a new module.
func findingsOf(t *testing.T, files map[string]string) linttest.Result {
	t.Helper()
	dir := t.TempDir()
	files["go.mod"] = "module example.com/app\n\ngo 1.24\n"
	for name, text := range files {
		check(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o700))
		check(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	return linttest.FindingsIn(t, dir, lint.Options{}, ".")[0]
}

// loopOver spells a loop that reads a row for each element of a list.
func loopOver(list string) string {
	return `	for _, id := range ` + list + ` {
		var name string
		if err := db.QueryRow("SELECT name FROM dogs WHERE id = ?", id).Scan(&name); err != nil {
			panic(err)
		}
	}
`
}

func TestLimitOfFindingsInOneFunction(t *testing.T) {
	findings := findingsOf(t, map[string]string{"app.go": "package app\n\nimport \"database/sql\"\n\n" +
		"func huge(db *sql.DB, ids []int) {\n" + strings.Repeat(loopOver("ids"), 65) + "}\n\n" +
		"func small(db *sql.DB, ids []int) {\n" + loopOver("ids") + "}\n"}).Findings
	if len(findings) != 66 {
		t.Fatalf("%d findings", len(findings))
	}
	for i, f := range findings {
		if want := map[int]string{64: "too-many-findings"}[i]; f.Guard != want {
			t.Errorf("finding %d: refusal %q, want %q", i, f.Refusal, want)
		}
	}
}

func TestLimitOfFunctionsThatAreWatched(t *testing.T) {
	var chain strings.Builder
	for i := range 1001 {
		fmt.Fprintf(&chain, "func step%d() { step%d() }\n", i, i+1)
	}
	loop := strings.Replace(loopOver("ids"), "var name", "step0()\nvar name", 1)
	findings := findingsOf(t, map[string]string{"app.go": "package app\n\nimport \"database/sql\"\n\n" +
		"func read(db *sql.DB, ids []int) {\n" + loop + "}\n\n" + chain.String() + "func step1001() {}\n"}).Findings
	if len(findings) != 1 || findings[0].Guard != "too-much-to-watch" {
		t.Errorf("got %+v", findings)
	}
}

func TestKeysFromPackagesThatAreNotImported(t *testing.T) {
	const keys = "package key\n\ntype ID int\n"
	result := findingsOf(t, map[string]string{
		"a/key/key.go": keys, "internal/key/key.go": keys, "store/internal/key/key.go": keys,
		"store/store.go": `package store

import (
	public "example.com/app/a/key"
	shared "example.com/app/internal/key"
	hidden "example.com/app/store/internal/key"
)

type Lists struct {
	Public []public.ID
	Shared []shared.ID
	Hidden []hidden.ID
}
`,
		"app.go": "package app\n\nimport (\n\t\"database/sql\"\n\n\t\"example.com/app/store\"\n)\n\nfunc read(db *sql.DB, l store.Lists) {\n" +
			loopOver("l.Public") + loopOver("l.Shared") + loopOver("l.Hidden") + "}\n",
	})
	if got := result.Findings[2].Guard; got != "name-unavailable" {
		t.Errorf("a type that is internal to another tree: refusal %q", got)
	}
	name := result.Package.Fset.Position(result.Findings[0].Pos).Filename
	text := fixtest.Apply(t, result.Loaded, result.Findings[:2])[name]
	check(t, os.WriteFile(name, text, 0o600))
	// Loading fails on a type error.
	if left := linttest.FindingsIn(t, filepath.Dir(name), lint.Options{}, ".")[0].Findings; len(left) != 1 {
		t.Errorf("%d findings are left in\n%s", len(left), text)
	}
}
