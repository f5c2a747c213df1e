package lint_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
)

// A shape is a program that grows by repeating unit, in which # is the unit's number and @ the next.
// In last, # is the number of units.
type shape struct{ first, unit, last string }

const (
	preamble = `package grown
import "database/sql"
var db *sql.DB
func query(id int) error { return db.QueryRow("SELECT 1 FROM dogs WHERE id = ?", id).Err() }
`
	loopOverF0 = "func Loop(ids []int) { for _, id := range ids { f0(id) } }\n"
)

var shapes = map[string]shape{
	"chain":    {loopOverF0, "func f#(id int) { f@(id) }\n", "func f#(id int) { query(id) }"},
	"diamonds": {loopOverF0, "func f#(id int) { g#(id); h#(id) }\nfunc g#(id int) { f@(id) }\nfunc h#(id int) { f@(id) }\n", "func f#(id int) { query(id) }"},
	"recursion": {
		loopOverF0, "func f#(id int) { g#(id); f@(id) }\nfunc g#(id int) { f#(id - 1) }\n", "func f#(id int) { query(id); f0(id) }",
	},
	"implementations": {
		"type Getter interface{ Get(int) }\n",
		`type T# struct{ next Getter }
func (t T#) Get(id int) { t.next.Get(id); query(id) }
func New#() Getter { return T#{} }
func Loop#(g Getter, ids []int) { for _, id := range ids { g.Get(id) } }
`, "",
	},
	"huge function": {
		"func Huge(ids []int, n int) error {\n", "if n > # { n += # }\nfor _, id := range ids { if err := query(id + n); err != nil { return err } }\n", "return nil }",
	},
}

func (s shape) write(tb testing.TB, units int) (dir string) {
	tb.Helper()
	var text strings.Builder
	text.WriteString(preamble + s.first)
	for i := range units {
		text.WriteString(strings.NewReplacer("#", fmt.Sprint(i), "@", fmt.Sprint(i+1)).Replace(s.unit))
	}
	text.WriteString(strings.ReplaceAll(s.last, "#", fmt.Sprint(units)))
	dir = tb.TempDir()
	for name, content := range map[string]string{"go.mod": "module grown\ngo 1.22\n", "grown.go": text.String()} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			tb.Fatal(err)
		}
	}
	return dir
}

func TestLargeShapesKeepTheirFindings(t *testing.T) {
	const units = 300
	for name, s := range shapes {
		want := 1
		if s.first != loopOverF0 {
			want = units
		}
		if got := len(linttest.FindingsIn(t, s.write(t, units), lint.Options{}, ".")[0].Findings); got != want {
			t.Errorf("%s: %d findings, want %d", name, got, want)
		}
	}
}

func BenchmarkGrowth(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(shapes)) {
		for _, units := range []int{300, 3000} {
			b.Run(fmt.Sprint(name, "/", units), func(b *testing.B) {
				dir := shapes[name].write(b, units)
				b.ReportAllocs()
				for b.Loop() {
					linttest.FindingsIn(b, dir, lint.Options{}, ".")
				}
			})
		}
	}
}
