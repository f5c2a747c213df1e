package edit

import (
	"go/token"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"
)

func TestMerge(t *testing.T) {
	for _, c := range []struct {
		name, original string
		fixes          [][]Edit
		want           string
		merged         int
	}{
		{"identical edit once", "abcd", [][]Edit{{{0, 0, "i"}, {1, 2, "B"}}, {{0, 0, "i"}, {3, 4, "D"}}}, "iaBcD", 2},
		{"insertions keep their order", "ab", [][]Edit{{{2, 2, "y"}, {2, 2, "y"}}, {{2, 2, "x"}}}, "abyyx", 2},
		{"insertion before a replacement", "ab", [][]Edit{{{0, 1, "A"}}, {{0, 0, "x"}}}, "xAb", 2},
		{"overlapping fix skipped whole", "abcd", [][]Edit{{{1, 3, "X"}}, {{0, 0, "i"}, {2, 2, "Y"}}}, "aXd", 1},
		{"CRLF and BOM", "\ufeffa\r\nb\r\n", [][]Edit{{{5, 5, "\nx\r\ny"}}}, "\ufeffa\r\nx\r\ny\r\nb\r\n", 1},
	} {
		file, merged := File{Original: []byte(c.original)}, 0
		for _, fix := range c.fixes {
			if next, err := file.With(fix); err == nil {
				file, merged = next, merged+1
			}
		}
		if got := string(file.Text()); got != c.want || merged != c.merged {
			t.Errorf("%s: got %q from %d fixes, want %q from %d", c.name, got, merged, c.want, c.merged)
		}
	}
}

func TestAddedImportsAreSorted(t *testing.T) {
	for _, c := range []struct{ name, before, after, want string }{
		{"sorted", `"a" // why|`, `z "z"|`, `"a" // why|"b"|"c"|z "z"|`},
		{"other groups stay", `"a"|`, `|"z"|"y"|`, `"a"|"b"|"c"||"z"|"y"|`},
		{"not sorted before", `"z"|"a"|`, ``, `"z"|"a"|"c"|"b"|`},
		{"one path under two names", `_ "b"|`, ``, `"b"|_ "b"|"c"|`},
		{"two on a line", `"z"; "y"|`, ``, `"z"; "y"|"b"|"c"|`},
	} {
		for _, newline := range []string{"\n", "\r\n"} {
			lines := strings.NewReplacer("|", newline).Replace
			head, tail := "package p|import (|", ")|var  x=1|"
			at := len(lines(head + c.before))
			file := File{Original: []byte(lines(head + c.before + c.after + tail)), edits: []Edit{{at, at, "\"c\"\n"}, {at, at, "\"b\"\n"}}}
			if got, want := string(file.Text()), lines(head+c.want+tail); got != want {
				t.Errorf("%s: got %q, want %q", c.name, got, want)
			}
		}
	}
}

func TestResolveRefusesMalformedFixes(t *testing.T) {
	file := token.NewFileSet().AddFile("a.go", 10, 5)
	for _, edits := range [][]analysis.TextEdit{
		{{Pos: 9, End: 11}}, {{Pos: 12, End: 16}}, {{Pos: 13, End: 12}}, {{Pos: 10, End: 13}, {Pos: 12}},
	} {
		if _, err := Resolve(file, edits); err == nil {
			t.Errorf("%v was accepted", edits)
		}
	}
}
