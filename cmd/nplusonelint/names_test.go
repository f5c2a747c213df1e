package main

import (
	"strings"
	"testing"
)

// Each case adds a file that the linter does not load, with a name that the fix would use.
func TestNamesInFilesOutsideTheBuild(t *testing.T) {
	const tagged = "//go:build extra\n\npackage main\n\n"
	for _, c := range []struct {
		name, file, text string
		buildEnv         string // under which the file is compiled
		want             string // in main.go after the fix
	}{
		{"test file", "main_test.go", "package main\n\ntype loadUserNamesByIDs struct{ name string }\n", "", "func loadUserNamesForNames("},
		{"build tag", "extra.go", tagged + "type loadUserNamesByIDs int\n", "GOFLAGS=-tags=extra", "func loadUserNamesForNames("},
		{"other system", "main_plan9.go", "package main\n\nvar loadUserNamesByIDs int\n", "", "func loadUserNamesForNames("},
		{"cgo", "native.go", "package main\n\nimport \"C\"\n\nfunc loadUserNamesByIDs() {}\n", "", "func loadUserNamesForNames("},
		{"name of an import", "extra.go", tagged + "import loadUserNamesByIDs \"os\"\n\nvar _ = loadUserNamesByIDs.Args\n", "GOFLAGS=-tags=extra", "func loadUserNamesForNames("},
		{"added import", "main_test.go", "package main\n\nvar slices int\n", "", `slicespkg "slices"`},
		{"builtin", "extra.go", tagged + "func make() {}\n", "GOFLAGS=-tags=extra", "db.QueryRow(\"SELECT name"},
		{"other package", "x_test.go", "package main_test\n\ntype loadUserNamesByIDs int\n", "", "func loadUserNamesByIDs("},
	} {
		for host, command := range map[string][]string{"command": {binary, "-fix"}, "go vet": {"go", "vet", "-vettool=" + binary, "-fix"}} {
			t.Run(c.name+"/"+host, func(t *testing.T) {
				dir := unpack(t, "clash")
				write(t, dir, c.file, c.text)
				var env []string
				if c.name == "cgo" {
					env = []string{"CGO_ENABLED=0"}
				}
				runWith(t, env, dir, command[0], command[1:]...).expect(t, 0)
				if got := read(t, dir, "main.go"); !strings.Contains(got, c.want) {
					t.Errorf("%s is not in\n%s", c.want, got)
				}
				// go vet compiles the tests too.
				runWith(t, append(env, strings.Fields(c.buildEnv)...), dir, "go", "vet").expect(t, 0)
			})
		}
	}
}
