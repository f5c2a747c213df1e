package rewrite_test

import (
	"bytes"
	"go/ast"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
	"github.com/nplusonelint/nplusonelint/internal/rewrite"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/fixtest"
	"github.com/nplusonelint/nplusonelint/internal/source"
)

func TestRefusals(t *testing.T) { fixtest.Refusals(t, "./fixes/refused", lint.Options{}) }

func TestToOne(t *testing.T) { fixtest.Differential(t, "./fixes/program", lint.Options{}) }

func TestLoopsAndHelpers(t *testing.T) { fixtest.Differential(t, "./fixes/core", lint.Options{}) }

func TestHelpersOfEveryLibrary(t *testing.T) {
	fixtest.Differential(t, "./fixes/corelibraries", lint.Options{})
}

func TestFixesOfOldCodeApplyAlone(t *testing.T) {
	fixtest.Subsets(t, linttest.Findings(t, "./fixes/legacy")[0])
}

func TestBatchSizeGivesTheStatements(t *testing.T) {
	fixtest.Differential(t, "./fixes/sizes/hundred", lint.Options{BatchSize: 25})
	fixtest.Differential(t, "./fixes/sizes/uneven", lint.Options{BatchSize: 10})
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// The golden files show the form of the code, which no comparison of results can.
func TestFormOnOldVersionsOfGo(t *testing.T) {
	legacy := filepath.Join(linttest.Dir(), "fixes", "legacy")
	for _, release := range []string{"1.13", "1.21"} {
		dir := t.TempDir()
		check(t, os.CopyFS(dir, os.DirFS(legacy)))
		check(t, os.WriteFile(filepath.Join(dir, "go.mod"), []byte("module legacy\n\ngo "+release+"\n"), 0o600))
		result := linttest.FindingsIn(t, dir, lint.Options{}, ".")[0]
		texts := fixtest.Apply(t, result.Loaded, result.Findings)
		for name, text := range texts {
			check(t, os.WriteFile(name, text, 0o600))
			if release == "1.13" {
				fixtest.CompareGolden(t, filepath.Join(legacy, filepath.Base(name)+".golden"), text)
			}
		}
		vet := exec.CommandContext(t.Context(), "go", "vet", ".")
		vet.Dir = dir
		if out, err := vet.CombinedOutput(); err != nil {
			t.Errorf("go %s: %v\n%s", release, err, out)
		}
		for _, f := range linttest.FindingsIn(t, dir, lint.Options{}, ".")[0].Findings {
			t.Errorf("go %s: finding in the fixed code: %s", release, f.Message)
		}
	}
}

func TestBatchSize(t *testing.T) {
	result := linttest.Findings(t, "./fixes/legacy")[0]
	f := result.Findings[0]
	for size, want := range map[int]string{0: "Chunk(ids, 1000)", 25: "Chunk(ids, 25)", 1 << 20: "Chunk(ids, 32765)"} {
		fix, _ := fixerOf(result.Package, rewrite.Options{BatchSize: size}).Fix(result.Package, targetOf(f))
		f.Fix = fix
		if text := fixtest.Apply(t, result.Loaded, []finding.Finding{f})[result.Package.Fset.File(f.Pos).Name()]; !bytes.Contains(text, []byte(want)) {
			t.Errorf("size %d: no %s in\n%s", size, want, text)
		}
	}
}

func TestFileChangedSinceParsing(t *testing.T) {
	result := linttest.Findings(t, "./fixes/legacy")[0]
	pkg := *result.Package
	pkg.ReadFile = func(string) ([]byte, error) { return []byte("package legacy\n"), nil }
	fix, refusal := fixerOf(&pkg, rewrite.Options{}).Fix(&pkg, targetOf(result.Findings[0]))
	if fix != nil || refusal.Guard != "file-uneditable" {
		t.Errorf("got %v, %v", fix, refusal)
	}
}

// targetOf takes the first call in the loop that has two arguments for the query.
func targetOf(f finding.Finding) rewrite.Target {
	target := rewrite.Target{Rule: f.Rule, Loop: f.Loop}
	for n := range ast.Preorder(f.Loop) {
		if call, ok := n.(*ast.CallExpr); ok && len(call.Args) == 2 && target.Call == nil {
			target.Call = call
		}
	}
	return target
}

func fixerOf(pkg *source.Package, opts rewrite.Options) *rewrite.Fixer {
	return rewrite.New(rewrite.Sources{Packages: []*source.Package{pkg}, Effects: func(*types.Package) rewrite.Effects { return readOnly{} }}, opts)
}

func TestCodeOfEarlierFixesStaysQuiet(t *testing.T) {
	for _, f := range linttest.Findings(t, "./fixes/earlier")[0].Findings {
		t.Error(f.Message)
	}
}
