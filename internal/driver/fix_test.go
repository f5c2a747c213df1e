package driver

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/finding"
)

const manyFile = "package store\n\nimport \"slices\"\n\nfunc Many() int { return slices.Max([]int{One()}) }\n"

// findAcrossPackages makes a fix in api that edits store and adds a file to it.
func (p *project) findAcrossPackages() (changed map[string]string) {
	p.find(p.newFile("store/many.go", manyFile), p.replace("api/api.go", "store.One()", "store.Many()"), p.replace("store/store.go", "1", "10"))
	return map[string]string{"api/api.go": "store.Many()", "store/store.go": "return 10", "store/many.go": manyFile}
}

func TestOnlyFixesThatFitAndCompileAreMade(t *testing.T) {
	p := newProject(t)
	p.find(nil, p.replace("util/util.go", "1", "10"))
	p.find(nil, p.replace("util/util.go", "1", "11"), p.replace("api/api.go", "2", "22"))
	p.find(nil, p.replace("util/util.go", "2", `"text"`))
	p.find(nil, p.replace("util/util.go", "2", "20")) // it overlaps only the bad fix
	p.find(nil, p.replace("util/util.go", "3", "30"), p.replace("store/store.go", "int { return 1", "uint { return 1"))
	p.expectFixed(2)
	p.expectChanged(map[string]string{"util/util.go": "= 10, 20, 3\n"})
	p.expectErrors("util.go:3:19: fix skipped: it overlaps", "util.go:3:22: fix not applied, as the result would not compile",
		"util.go:3:25: fix not applied, as the result would not compile: store/store_test.go:3:13")
	if !p.failed {
		t.Error("a fix that does not compile must fail the run")
	}
}

func TestFixesFromSeveralPackagesShareFiles(t *testing.T) {
	p := newProject(t)
	want := p.findAcrossPackages()
	p.find(p.newFile("store/many.go", manyFile), p.replace("util/util.go", "1", "10"), p.replace("store/store.go", "func", "// One is one.\nfunc"))
	p.find(p.newFile("store/many.go", "package store\n"), p.replace("util/util.go", "2", "20"))
	p.expectFixed(2)
	want["util/util.go"], want["store/store.go"] = "= 10, 2, 3", "// One is one.\nfunc One() int { return 10 }"
	p.expectChanged(want)
	p.expectErrors("util.go:3:22: fix skipped: an earlier fix creates the same file")
}

func TestAFileThatCannotBeWrittenStopsItsWholeFix(t *testing.T) {
	p := newProject(t)
	p.findAcrossPackages()
	p.find(nil, p.replace("api/api.go", "2", "20"))
	p.find(nil, p.replace("util/util.go", "1", "10"))
	must(t, os.Chmod(p.path("store/store.go"), 0o444))
	p.expectFixed(1)
	p.expectChanged(map[string]string{"util/util.go": "= 10, 2, 3"})
	p.expectErrors("store/store.go not changed: the file is read-only", "api/api.go, store/many.go not changed either")
	if !p.failed {
		t.Error("a file that cannot be written must fail the run")
	}
}

func TestDiffAcrossPackagesApplies(t *testing.T) {
	for _, tool := range [][]string{{"git", "apply"}, {"patch", "-p1"}} {
		t.Run(tool[0], func(t *testing.T) {
			if _, err := exec.LookPath(tool[0]); err != nil {
				t.Skip(err)
			}
			p := newProject(t)
			p.diff, p.dir = true, p.path("api")
			want := p.findAcrossPackages()
			p.expectFixed(1)
			p.expectChanged(nil)
			p.expectErrors("apply it in ..\n")

			cmd := exec.CommandContext(t.Context(), tool[0], tool[1:]...)
			cmd.Dir, cmd.Stdin = p.root, strings.NewReader(p.out.String())
			if output, err := cmd.CombinedOutput(); err != nil {
				t.Fatalf("%v: %s\n%s", err, output, &p.out)
			}
			p.expectChanged(want)
		})
	}
}

func TestChangesThatDoNotFitTheFilesAreRefused(t *testing.T) {
	p := newProject(t)
	edit := p.replace("util/util.go", "1", "10")
	for _, c := range []struct {
		guard    string
		newFiles []finding.NewFile
	}{
		{"change-malformed", p.newFile("util/util.go", "package util\n")},
		{"new-file-exists", p.newFile("store/store_test.go", "package store\n")},
		{"new-file-outside-packages", p.newFile("absent/a.go", "package absent\n")},
		{"new-file-outside-packages", p.newFile("store/notes.txt", "")},
	} {
		if entry := p.find(c.newFiles, edit); entry.Fix != nil || entry.Guard != c.guard {
			t.Errorf("%s: refused by %q, want %q", c.newFiles[0].Name, entry.Guard, c.guard)
		}
	}
}
