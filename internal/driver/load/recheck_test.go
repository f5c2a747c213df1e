package load

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

// In this module, top reaches base only through middle, and probe only in its tests.
const layeredModule = `
-- go.mod --
module app
go 1.22
-- base/base.go --
package base
type T struct{ Own, Top, Internal, External, Probe, Broken, Spare int }
-- base/base_test.go --
package base
import "testing"
func TestT(*testing.T) { _ = T{}.Internal }
func Use(T) {}
-- base/x_test.go --
package base_test
import ("app/base"; "app/middle")
func f() { base.Use(middle.V); _ = middle.V.External }
-- middle/middle.go --
package middle
import "app/base"
var V base.T
-- top/top.go --
package top
import "app/middle"
func f() { _ = middle.V.Top }
-- probe/probe.go --
package probe
-- probe/probe_test.go --
package probe
import "app/middle"
var _ = middle.V.Probe
-- leaf/leaf.go --
package leaf
`

// All of these are broken before any change.
const brokenImporters = `
-- broken/broken.go --
package broken
import "app/base"
var V base.T
var _ Absent
-- broken/user/user.go --
package user
import "app/broken"
var _ = broken.V.Broken
-- base/broken_test.go --
package base
import _ "app/nowhere"
func (T) Twice() {}
func (T) Twice() {}
var _ = absent
-- middle/syntax_test.go --
package middle
func {
`

func TestRecheck(t *testing.T) {
	const fields = "Own, Top, Internal, External, Probe, Broken, Spare"
	base := func(imports, dropped, rest string) map[string]string {
		kept := strings.Replace(fields, dropped, "Renamed", 1)
		return map[string]string{"base/base.go": "package base\n" + imports + "\ntype T struct{ " + kept + " int }\n" + rest}
	}
	cases := []struct {
		name  string
		texts map[string]string
		want  string
	}{
		{"harmless", base("", "Spare", ""), "<nil>"},
		{"added import", base(`import "encoding/csv"`, "Spare", "var _ csv.Reader"), "<nil>"},
		{"import of the module", base(`import _ "app/leaf"`, "Spare", ""), "<nil>"},
		{"syntax", base("", "Spare", "var"), "base/base.go:4:4: expected"},
		{"body", base("", "Spare", "func g() { _ = strings.Repeat }"), "base/base.go:4:16: undefined: strings"},
		{"importer of an importer", base("", "Top", ""), "top/top.go:3:25"},
		{"internal test", base("", "Internal", ""), "base/base_test.go:3:34"},
		{"external test", base("", "External", ""), "base/x_test.go:3:45"},
		{"test of another package", base("", "Probe", ""), "probe/probe_test.go:3:18"},
		{"name in a test", base("", "Spare", "func Use(T) {}"), "Use redeclared"},
		{"name only in a test", base("", "Spare", "var _ = Use"), "undefined: Use"},
		{"cycle", base(`import _ "app/top"`, "Spare", ""), "import cycle"},
		{"cycle in a test", map[string]string{"base/more.go": "package base\nimport _ \"app/probe\"\n"}, "import cycle"},
		{"new file", map[string]string{
			"base/more.go": "package base\nfunc (T) More() {}\n",
			"top/top.go":   "package top\nimport \"app/middle\"\nvar _ = middle.V.More\n",
		}, "<nil>"},
		{"new external test", map[string]string{"leaf/new_test.go": "package leaf_test\nimport \"app/leaf\"\nvar _ = leaf.Absent\n"}, "undefined: leaf.Absent"},
	}
	for _, archive := range []struct{ name, text string }{{"sound", layeredModule}, {"broken", layeredModule + brokenImporters}} {
		for _, tests := range []bool{false, true} {
			program, _ := loadArchive(t, archive.text, Config{Patterns: []string{"./leaf"}, Tests: tests})
			checker := program.NewRechecker()
			for _, c := range cases {
				t.Run(fmt.Sprintf("%s/tests=%v/%s", archive.name, tests, c.name), func(t *testing.T) {
					expectRecheck(t, checker, c.texts, c.want)
				})
			}
			if archive.name == "broken" {
				expectRecheck(t, checker, base("", "Broken", ""), "broken/user/user.go:3:18")
			}
		}
	}
}

func TestRecheckCountsTheErrorsOfAnEditedFile(t *testing.T) {
	program, _ := loadArchive(t, layeredModule+"-- leaf/leaf_test.go --\npackage leaf\nvar _ = absent\n", Config{Patterns: []string{"./leaf"}})
	checker := program.NewRechecker()
	expectRecheck(t, checker, map[string]string{"leaf/leaf_test.go": "package leaf\n\nvar _ = absent\n"}, "<nil>")
	expectRecheck(t, checker, map[string]string{"leaf/leaf_test.go": "package leaf\nvar _, _ = absent, absent\n"}, "undefined: absent")
}

func expectRecheck(t *testing.T, checker *Rechecker, texts map[string]string, want string) {
	t.Helper()
	absolute := map[string][]byte{}
	for name, text := range texts {
		absolute[filepath.Join(checker.config.Dir, name)] = []byte(text)
	}
	if got := filepath.ToSlash(fmt.Sprint(checker.Check(t.Context(), absolute))); !strings.Contains(got, want) {
		t.Errorf("got %s, want %s", got, want)
	}
}
