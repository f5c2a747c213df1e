package guard_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

const root = "../.."

var (
	identifier = regexp.MustCompile(`^[a-z]+(-[a-z]+)*$`)

	// A fixture names its guard in a comment, and a Go test in a string.
	inFixture = regexp.MustCompile(`// refused: (\S+)`)
	inTest    = regexp.MustCompile(`"([a-z-]+)"`)
)

// A survey is what the project's files say of the guards.
type survey struct {
	declared map[string][]token.Position
	tested   map[string]bool
}

func TestEveryGuardHasItsOwnIdentifierAndATest(t *testing.T) {
	s := survey{map[string][]token.Position{}, map[string]bool{}}
	err := filepath.WalkDir(root, func(name string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(name) != ".go" {
			return err
		}
		return s.read(name)
	})
	if err != nil || len(s.declared) == 0 {
		t.Fatalf("no guards were found: %v", err)
	}
	for id, places := range s.declared {
		switch {
		case !identifier.MatchString(id):
			t.Errorf("%s: %q is not a literal of words joined by hyphens", places[0], id)
		case len(places) > 1:
			t.Errorf("%s: %s also names the guard at %s", places[1], id, places[0])
		case !s.tested[id]:
			t.Errorf("%s: no test shows that %s refuses", places[0], id)
		}
	}
}

func (s survey) read(name string) error {
	text, err := os.ReadFile(name)
	if err != nil {
		return err
	}
	switch {
	case strings.Contains(name, "testdata"):
		s.noteTested(inFixture, text)
	case strings.HasSuffix(name, "_test.go"):
		s.noteTested(inTest, text)
	default:
		return s.noteDeclared(name, text)
	}
	return nil
}

func (s survey) noteTested(pattern *regexp.Regexp, text []byte) {
	for _, match := range pattern.FindAllSubmatch(text, -1) {
		s.tested[string(match[1])] = true
	}
}

// noteDeclared finds the calls of Reason's methods.
func (s survey) noteDeclared(name string, text []byte) error {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, name, text, parser.SkipObjectResolution)
	if err != nil {
		return err
	}
	for n := range ast.Preorder(file) {
		call, ok := n.(*ast.CallExpr)
		if !ok || !makesRefusal(call) {
			continue
		}
		id := ""
		if literal, ok := call.Args[0].(*ast.BasicLit); ok {
			id, _ = strconv.Unquote(literal.Value)
		}
		s.declared[id] = append(s.declared[id], fset.Position(call.Pos()))
	}
	return nil
}

func makesRefusal(call *ast.CallExpr) bool {
	method, ok := call.Fun.(*ast.SelectorExpr)
	return ok && (method.Sel.Name == "Refuse" || method.Sel.Name == "RefuseIf")
}
