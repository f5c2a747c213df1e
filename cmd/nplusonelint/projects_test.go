package main

import (
	"go/format"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// changedFiles lists the files of an archive that dir holds in another form, which must be gofmt's.
func changedFiles(t *testing.T, archive, dir string) (changed []string) {
	t.Helper()
	original := unpack(t, archive)
	err := filepath.WalkDir(original, func(path string, entry os.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		name := path[len(original)+1:]
		if text := read(t, dir, name); text != read(t, original, name) {
			changed = append(changed, filepath.ToSlash(name))
			if formatted, err := format.Source([]byte(text)); err != nil || string(formatted) != text {
				t.Errorf("%s is not formatted:\n%s", name, text)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return changed
}

func needCgo(t *testing.T) {
	t.Helper()
	if run(t, ".", "go", "env", "CGO_ENABLED").stdout != "1\n" {
		t.Skip("cgo is off")
	}
}

func TestKindsOfProject(t *testing.T) {
	for _, c := range []struct {
		archive, args string
		found         string // each a loopquery
		left          int    // after -fix
		changed       string
	}{
		{"cgo", "./...", "app.go:11 native/c.go:11 native/plain.go:8", 2, "native/plain.go"},
		{"generic", "./...", "app.go:15 app.go:26 app.go:37 app.go:48 app.go:59 app.go:70 app.go:83", 4, "app.go"},
		{"imports", "./...", "dot.go:14 hidden.go:6 renamed.go:15", 0, "dot.go hidden.go renamed.go"},
		{"line", "./...", "grammar.y:4 grammar.y:103", 0, "app.go"},
		{"old", "./...", "app.go:8", 0, "app.go"},
		{"program", "-tests ./...", "main.go:17 main.go:30 main.go:43 main_test.go:8", 0, "main.go main_test.go"},
		{"tagged", "-tags=extra ./...", "extra.go:10", 0, "extra.go"},
		{"vendored", "./... example.com/store", "app.go:11 names.go:8 vendor/example.com/store/store.go:8", 2, "names.go"},
		{"workspace", "./app/... ./store/...", "app/app.go:11 store/store.go:8", 0, "app/app.go store/store.go"},
	} {
		t.Run(c.archive, func(t *testing.T) {
			t.Parallel()
			if c.archive == "cgo" {
				needCgo(t)
			}
			dir := unpack(t, c.archive)
			do := func(program, flags string) result {
				return runWith(t, []string{"GOWORK=auto", "GOFLAGS="}, dir, program, strings.Fields(flags+" "+c.args)...)
			}
			var want []string
			for place := range strings.FieldsSeq(c.found) {
				want = append(want, place+" loopquery")
			}
			expectFindings(t, do(binary, "").expect(t, 3).stdout, want...)

			// Once it has written, -fix loads the packages again, and fails if one does not compile.
			if left := do(binary, "-fix").expect(t, 0).stdout; len(findings(left)) != c.left {
				t.Errorf("want %d findings after -fix:\n%s", c.left, left)
			}
			if got := changedFiles(t, c.archive, dir); !slices.Equal(got, strings.Fields(c.changed)) {
				t.Errorf("-fix changed %q, want %s", got, c.changed)
			}
		})
	}
}

func TestCgoWithAndWithoutTheBuildCache(t *testing.T) {
	needCgo(t)
	dir := unpack(t, "cgo") // the cache knows a package by its directory too
	cold := run(t, dir, binary, "-v").expect(t, 3).stdout
	run(t, dir, "go", "build", "./...").expect(t, 0)
	if warm := run(t, dir, binary, "-v").expect(t, 3).stdout; warm != cold {
		t.Errorf("before go build:\n%s\nafter it:\n%s", cold, warm)
	}
	if step := "sql.DB.QueryRow at native/c.go:31"; !strings.Contains(filepath.ToSlash(cold), step) {
		t.Errorf("the calls lack %q:\n%s", step, cold)
	}
}

func TestBaselineIgnoresLineDirectives(t *testing.T) {
	dir := unpack(t, "line")
	run(t, dir, binary, "-write-baseline=known.json").expect(t, 0)
	if known := read(t, dir, "known.json"); strings.Count(known, `"file": "app.go"`) != 2 {
		t.Errorf("want two entries for app.go:\n%s", known)
	}
	write(t, dir, "app.go", strings.ReplaceAll(read(t, dir, "app.go"), "grammar.y:1", "other.y:2"))
	if r := run(t, dir, binary, "-baseline=known.json").expect(t, 0); r.stderr != "" {
		t.Errorf("standard error: %s", r.stderr)
	}
}

func TestOneModuleOfAWorkspace(t *testing.T) {
	dir := filepath.Join(unpack(t, "workspace"), "app")
	expectFindings(t, runWith(t, []string{"GOWORK=auto", "GOFLAGS="}, dir, binary).expect(t, 3).stdout, "app.go:11 loopquery")
}

func TestOutputIsTheSameOnAnyNumberOfCores(t *testing.T) {
	dir := unpack(t, "app", "wired")
	output := func(cores string) string {
		return runWith(t, []string{"GOMAXPROCS=" + cores}, dir, binary, "-tests", "-format=json").expect(t, 3).stdout
	}
	want := output("1")
	for _, cores := range []string{"1", "2", "16"} {
		if got := output(cores); got != want {
			t.Errorf("GOMAXPROCS=%s: got\n%s\nwant\n%s", cores, got, want)
		}
	}
}
