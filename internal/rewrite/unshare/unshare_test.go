package unshare_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/unshare"
)

const declarations = `package p
type flat struct{ a [2]int; s string }
type list []*int
type row struct{ nick *string; tags [1][]byte }
type chain struct{ next *chain }
type table struct{ m map[int]int }`

func TestDeep(t *testing.T) {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "", declarations, 0)
	if err != nil {
		t.Fatal(err)
	}
	pkg, err := new(types.Config).Check("p", fset, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		typ, place string
		from       *types.Package
		want       string
	}{
		{"flat", "x", pkg, ""},
		{"list", "v[i]", pkg, "v[i] = append(v[i][:0:0], v[i]...);for i2 := range v[i] {;if v[i][i2] != nil {;v2 := *v[i][i2];v[i][i2] = &v2;};};"},
		{"row", "*p", pkg, "if p.nick != nil {;v := *p.nick;p.nick = &v;};for i := range p.tags {;p.tags[i] = append(p.tags[i][:0:0], p.tags[i]...);};"},
		{"row", "x", nil, "refused"},
		{"chain", "x", pkg, "refused"},
		{"table", "x", pkg, "refused"},
	} {
		got := "refused"
		if shares, ok := unshare.Deep(pkg.Scope().Lookup(c.typ).Type(), c.from); ok {
			got = strings.ReplaceAll(shares.Code(c.place, nil), "\n", ";")
		}
		if got != c.want {
			t.Errorf("%s at %s:\ngot  %s\nwant %s", c.typ, c.place, got, c.want)
		}
	}
}
