package baseline_test

import (
	"encoding/binary"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/nplusonelint/nplusonelint/internal/baseline"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/scope"
	"github.com/nplusonelint/nplusonelint/internal/source"
)

// Users have files like this one. It must never change, and must always match dogs.
const version1 = "testdata/version1.json"

const dogs = `package store

//nplusonelint:query reads

func (s *Store[T]) Größen(id int) {
	s.db.Get(&d, ´SELECT size FROM dogs WHERE id < ?´, []int{id + 0x1f})
	var again = s.db.Get( // the same call
		&d, /* into */
		´SELECT size
		   FROM dogs WHERE id < ?´,
		[]int{
			id+0X1F,
		},
	)
}

var save = func() {
	inTx(func(tx *Tx) error { return nil })
}
`

// keys takes each call in text for a finding, and its first comment too.
func keys(t *testing.T, name, text string) baseline.Counts {
	t.Helper()
	text = strings.ReplaceAll(text, "´", "`")
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, name, text, parser.ParseComments)
	check(t, err)
	pkg := &source.Package{Fset: fset, Files: []*ast.File{file}, Module: "example.com/app", Types: types.NewPackage("example.com/app/store", "store")}
	counts := baseline.Counts{}
	add := func(rule string, n ast.Node) {
		counts[baseline.KeyOf(pkg, scope.New(pkg, false, nil), finding.Finding{Rule: rule, Pos: n.Pos(), End: n.End()}, []byte(text))]++
	}
	add("directive", file.Comments[0])
	for n := range ast.Preorder(file) {
		if call, ok := n.(*ast.CallExpr); ok {
			add(map[string]string{"s.db.Get": "loopquery", "inTx": "loopwrite"}[types.ExprString(call.Fun)], call)
		}
	}
	return counts
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contents(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(name)
	check(t, err)
	return string(text)
}

func temporary(t *testing.T, text string) string {
	t.Helper()
	name := filepath.Join(t.TempDir(), "baseline.json")
	check(t, os.WriteFile(name, []byte(text), 0o644))
	return name
}

func TestVersion1StillMatches(t *testing.T) {
	file, err := baseline.Read(version1)
	check(t, err)
	for _, text := range []string{dogs, "\n\n" + strings.NewReplacer("\n", "\r\n", "return nil", "return tx.Err").Replace(dogs)} {
		if got := keys(t, filepath.Join(t.TempDir(), "dogs.go"), text); !maps.Equal(got, file.Counts) {
			t.Errorf("got\n%v\nwant\n%v", got, file.Counts)
		}
	}
}

func TestFingerprintIsPinned(t *testing.T) {
	key := baseline.Key{Module: "m", File: "a.go", Function: "F", Rule: "loopquery", Code: "f()"}
	if got, want := key.Fingerprint(2), "a4e1149d2e465306f15f80e48e11c18d:2"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestWrite(t *testing.T) {
	want := contents(t, version1)
	for name, want := range map[string]string{
		filepath.Join(t.TempDir(), "new.json"):                want,
		temporary(t, ""):                                      want,
		temporary(t, "{\r\n\"version\": 1, \"entries\": []}"): strings.ReplaceAll(want, "\n", "\r\n"),
	} {
		file, err := baseline.ReadForUpdate(name)
		check(t, err)
		check(t, file.Write(keys(t, "dogs.go", dogs)))
		if got := contents(t, name); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
		if left, _ := os.ReadDir(filepath.Dir(name)); len(left) != 1 {
			t.Errorf("the directory holds %v", left)
		}
	}
}

func TestEncodings(t *testing.T) {
	text := contents(t, version1)
	in16 := func(order binary.AppendByteOrder, text string) string {
		var encoded []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			encoded = order.AppendUint16(encoded, unit)
		}
		return string(encoded)
	}
	for name, variant := range map[string]string{
		"mark and CRLF": "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"),
		"UTF-16LE":      in16(binary.LittleEndian, "\ufeff"+text),
		"UTF-16BE":      in16(binary.BigEndian, "\ufeff"+text),
		"bare UTF-16LE": in16(binary.LittleEndian, text),
		"bare UTF-16BE": in16(binary.BigEndian, text),
	} {
		if file, err := baseline.Read(temporary(t, variant)); err != nil || !maps.Equal(file.Counts, keys(t, "dogs.go", dogs)) {
			t.Errorf("%s: got %v, %v", name, file, err)
		}
	}
}

func TestBadFiles(t *testing.T) {
	good := contents(t, version1)
	for text, cause := range map[string]string{
		" \n":                           "empty",
		good[:len(good)/2]:              "not valid JSON",
		good + good:                     "line 30: not valid JSON",
		"{\n<<<<<<< HEAD\n":             "line 2: a merge conflict",
		"[]":                            "not a baseline",
		`{"name": "app"}`:               `no "version"`,
		`{"version": 1}`:                `no "entries"`,
		`{"version": 2, "entries": {}}`: "has version 2",
		"\xff\xfe{":                     "ends within a character",

		strings.Replace(good, `"count": 2`, `"count": -2`, 1):  "entry 2 needs",
		strings.Replace(good, `"count": 2`, `"count": "2"`, 1): "line 18: not a baseline: unexpected string",
		strings.Replace(good, `"code"`, `"note"`, 1):           `unknown field "note"`,
		strings.Replace(good, "ö", "\xf6", 1):                  "line 15: the text is neither",
	} {
		if _, err := baseline.ReadForUpdate(temporary(t, text)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func TestEntryFollowsItsCallToAnotherRule(t *testing.T) {
	key := func(rule string) baseline.Key { return baseline.Key{File: "a.go", Rule: rule, Code: "purge(id)"} }
	known := baseline.Counts{key("loopquery"): 2, key("overfetch"): 1}
	got := known.Following(baseline.Counts{key("loopquery"): 1, key("loopwrite"): 3})
	if got[key("loopquery")] != 1 || got[key("loopwrite")] != 1 || got[key("overfetch")] != 1 {
		t.Errorf("got %v", got)
	}
}
