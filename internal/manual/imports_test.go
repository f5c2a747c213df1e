package manual_test

import (
	"path"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

// layers lists the directories, lowest first. One that is not named belongs with its parent.
// A package may import from its own layer and from those before it.
var layers = [][]string{
	{"internal/source", "internal/guard", "internal/hazard", "internal/finding", "internal/directive", "internal/sqltext", "internal/model", "internal/userfile"},
	{"internal/catalog"},
	{"internal/purity"},
	{"internal/loops", "internal/chain", "internal/scope", "querycount"},
	{"internal/summary"},
	{"internal/rule", "internal/joins", "internal/impact", "internal/annotate"},
	{"rules"},
	{"internal/rewrite"},
	{"internal/lint"},
	{"analyzer", "internal/driver/load", "internal/driver/edit"},
	{"internal/report", "internal/baseline", "internal/gopls"},
	{"internal/driver"},
	{"cmd", "internal/cmd", "internal/linttest", "internal/rewrite/fixtest", "internal/manual", "hosttest"},
}

// exceptions holds the imports that run the other way, by importer.
var exceptions = map[string]string{
	"rules/overfetch": "internal/rewrite/inert", // the rule writes its own fix
}

func layerOf(dir string) int {
	for ; dir != "."; dir = path.Dir(dir) {
		if i := slices.IndexFunc(layers, func(layer []string) bool { return slices.Contains(layer, dir) }); i >= 0 {
			return i
		}
	}
	return -1
}

func TestImportsRunOneWay(t *testing.T) {
	const module = "github.com/nplusonelint/nplusonelint/"
	pkgs, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedImports, Dir: root}, "./...")
	if err != nil || len(pkgs) == 0 {
		t.Fatalf("cannot list the packages: %v", err)
	}
	for _, pkg := range pkgs {
		from := strings.TrimPrefix(pkg.PkgPath, module)
		if layerOf(from) < 0 {
			t.Errorf("%s is in no layer; add it here and to docs/architecture.md", from)
			continue
		}
		for imported := range pkg.Imports {
			if to, ours := strings.CutPrefix(imported, module); ours && layerOf(to) > layerOf(from) && exceptions[from] != to {
				t.Errorf("%s imports %s, which lies above it", from, to)
			}
		}
	}
}
