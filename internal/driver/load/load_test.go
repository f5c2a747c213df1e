package load

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"
)

// loadArchive loads the files of a txtar archive. It returns the import paths of the analysed
// packages, the matched ones marked with a star.
func loadArchive(t *testing.T, archive string, config Config) (*Program, string) {
	t.Helper()
	files, err := txtar.FS(txtar.Parse([]byte(archive)))
	if err != nil {
		t.Fatal(err)
	}
	config.Dir = t.TempDir()
	if err := os.CopyFS(config.Dir, files); err != nil {
		t.Fatal(err)
	}
	program, err := Load(t.Context(), config, func(*Package) {})
	if err != nil {
		t.Fatal(err)
	}
	var paths []string
	for _, pkg := range program.Packages {
		path := pkg.Types.Path()
		if pkg.Matched {
			path += "*"
		}
		paths = append(paths, path)
	}
	return program, strings.Join(paths, " ")
}

func expect(t *testing.T, program *Program, paths, wantPaths string, wantProblems ...string) {
	t.Helper()
	if paths != wantPaths {
		t.Errorf("loaded %q, want %q", paths, wantPaths)
	}
	if !slices.EqualFunc(program.Problems, wantProblems, func(err error, want string) bool {
		return strings.Contains(filepath.ToSlash(err.Error()), want)
	}) {
		t.Errorf("got problems\n%v\nwant %q", errors.Join(program.Problems...), wantProblems)
	}
}

func TestChoiceOfDependencies(t *testing.T) {
	program, paths := loadArchive(t, `
-- go.mod --
module app
go 1.22
require x.test/dep v1.0.0
-- vendor/modules.txt --
# x.test/dep v1.0.0
## explicit; go 1.21
x.test/dep/driver
x.test/dep/outer
x.test/dep/plain
x.test/dep/wrapper
-- vendor/x.test/dep/wrapper/a.go --
package wrapper
import "database/sql"
type DB struct{ *sql.DB }
-- vendor/x.test/dep/outer/a.go --
package outer
import "x.test/dep/wrapper"
func Use(wrapper.DB) {}
-- vendor/x.test/dep/driver/a.go --
package driver
import ("database/sql/driver"; "x.test/dep/wrapper")
func Open(driver.Value) (db wrapper.DB) { return }
-- vendor/x.test/dep/plain/a.go --
package plain
-- a/a.go --
package a
import ("x.test/dep/driver"; "x.test/dep/outer"; _ "x.test/dep/plain")
func F() { outer.Use(driver.Open(nil)) }
-- b/b.go --
package b
`, Config{Patterns: []string{"./a"}})
	expect(t, program, paths, "app/a* app/b x.test/dep/outer x.test/dep/wrapper")
	for _, pkg := range program.Packages {
		want := map[string]string{"app": "go1.22", "x.test/dep": "go1.21"}[pkg.Module]
		if got := pkg.Info.FileVersions[pkg.Files[0]]; got != want {
			t.Errorf("%s is at %s, want %s", pkg.Types.Path(), got, want)
		}
		if got := pkg.Editable(pkg.Fset.File(pkg.Files[0].Pos()).Name()); got != (pkg.Module == "app") {
			t.Errorf("%s: editable is %v", pkg.Types.Path(), got)
		}
	}
}

func TestLocalModulesAreFirstParty(t *testing.T) {
	program, paths := loadArchive(t, `
-- go.work --
go 1.22
use (
	.
	./sibling
)
-- go.mod --
module app
go 1.22
require x.test/local v0.0.0
replace x.test/local => ./local
-- a.go --
package app
import _ "x.test/local"
-- local/go.mod --
module x.test/local
-- local/a.go --
package local
-- sibling/go.mod --
module sibling
-- sibling/a.go --
package sibling
`, Config{Patterns: []string{"."}})
	expect(t, program, paths, "app* sibling x.test/local")
}

func TestTestVariants(t *testing.T) {
	program, paths := loadArchive(t, `
-- go.mod --
module app
go 1.22
-- a/a.go --
package a
type T int
-- a/a_test.go --
package a
func Use(T) {}
-- a/x_test.go --
package a_test
import ("app/a"; "app/b")
func f() { a.Use(b.V) }
-- b/b.go --
package b
import "app/a"
var V a.T
`, Config{Patterns: []string{"./a"}, Tests: true})
	expect(t, program, paths, "app/a* app/a_test* app/b")
	if program.Packages[0].Types.Scope().Lookup("Use") == nil {
		t.Error("app/a lacks its test files")
	}
}

const brokenModule = `
-- go.mod --
module app
go 1.22
-- body/a.go --
package body
func F() { first(); second() }
-- usesbody/a.go --
package usesbody
import "app/body"
var V = body.F
-- syntax/a.go --
package syntax
func {
-- usessyntax/a.go --
package usessyntax
import _ "app/syntax"
-- cycle/a.go --
package cycle
import _ "app/cycle/back"
-- cycle/back/a.go --
package back
import _ "app/cycle"
-- missing/a.go --
package missing
import _ "app/nowhere"
-- embeds/a.go --
package embeds
import _ "embed"
//go:embed absent.txt
var text string
-- good/a.go --
package good
-- empty/README --
`

func TestBrokenPackages(t *testing.T) {
	for pattern, want := range map[string][]string{
		"./good":       nil,
		"./usesbody":   {"app/body does not compile: body/a.go:2:12: undefined: first"},
		"./usessyntax": {"app/syntax does not compile: syntax/a.go:2:6", "app/usessyntax does not compile"},
		"./cycle":      {"import cycle"},
		"./missing":    {"missing/a.go:2:10: could not import app/nowhere"},
		"./embeds":     {"absent.txt"},
		"./empty/...":  {"pattern ./empty/... matches no packages"},
		"./absent":     {"cannot load ./absent"},
	} {
		t.Run(pattern, func(t *testing.T) {
			program, paths := loadArchive(t, brokenModule, Config{Patterns: []string{pattern}})
			expect(t, program, strings.ReplaceAll(paths, "*", ""), "app/embeds app/good app/usesbody", want...)
		})
	}
}

func TestCgo(t *testing.T) {
	if enabled, _ := exec.CommandContext(t.Context(), "go", "env", "CGO_ENABLED").Output(); string(enabled) != "1\n" {
		t.Skip("cgo is off")
	}
	t.Setenv("GOCACHE", t.TempDir())
	program, paths := loadArchive(t, `
-- go.mod --
module app
go 1.22
-- a.go --
package app
// static int one(void) { return 1; }
import "C"
func One() int { return int(C.one()) }
-- a_test.go --
package app
var two = 2 * One()
-- bad/bad.go --
package bad
// #include "absent.h"
import "C"
`, Config{Patterns: []string{"./..."}, Tests: true})
	expect(t, program, paths, "app*", "absent.h")
	expectNothingCompiled(t, program)
	for _, pkg := range program.Packages {
		var editable []string
		for _, file := range pkg.Files {
			if name := pkg.Fset.File(file.Pos()).Name(); pkg.Editable(name) {
				editable = append(editable, filepath.Base(name))
			}
		}
		if !slices.Equal(editable, []string{"a_test.go"}) {
			t.Errorf("%q are editable, want only a_test.go", editable)
		}
	}
}

func TestEmptyBuildCacheCompilesNothing(t *testing.T) {
	t.Setenv("GOCACHE", t.TempDir())
	program, paths := loadArchive(t, `
-- go.mod --
module app
go 1.22
-- a.go --
package app
import ("net"; "os/user"; "slices")
var _ = net.LookupHost
func Names(users []user.User) int { return len(slices.Clone(users)[0].Name) }
`, Config{Patterns: []string{"."}})
	expect(t, program, paths, "app*")
	expectNothingCompiled(t, program)
}

func expectNothingCompiled(t *testing.T, program *Program) {
	t.Helper()
	for path, n := range program.loader.nodes {
		if n.Export != "" {
			t.Errorf("%s was compiled", path)
		}
	}
}

func TestBrokenPackageOutsideThePatterns(t *testing.T) {
	program, paths := loadArchive(t, `
-- go.mod --
module app
go 1.22
-- a/a.go --
package a
-- b/b.go --
package b
var x int = ""
`, Config{Patterns: []string{"./a"}})
	expect(t, program, paths, "app/a*")
	if !program.Incomplete {
		t.Error("the program is not marked as incomplete")
	}
}
