package hoist

import (
	"fmt"
	"go/types"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// maxCopyLines keeps the copy of a result short enough to read.
const maxCopyLines = 24

// unshare spells the lines that give a value its own memory, or returns none if it cannot.
func unshare(place string, t types.Type, pkg *types.Package) []string {
	c := copier{pkg: pkg, names: edit.Names{strings.SplitN(place, ".", 2)[0]: true}}
	if c.copy(place, t); c.failed {
		return nil
	}
	return c.lines
}

type copier struct {
	pkg    *types.Package
	names  edit.Names
	lines  []string
	failed bool
}

func (c *copier) add(lines ...string) { c.lines = append(c.lines, lines...) }

func (c *copier) copy(place string, t types.Type) {
	if c.failed = c.failed || len(c.lines) > maxCopyLines; c.failed || plan.IsFlat(t) {
		return
	}
	switch t := t.Underlying().(type) {
	case *types.Pointer:
		own := c.names.Take("own")
		c.add("if "+place+" != nil {", own+" := *"+place)
		c.copy(own, t.Elem())
		c.add(place+" = &"+own, "}")
	case *types.Slice:
		c.add(fmt.Sprintf("%[1]s = append(%[1]s[:0:0], %[1]s...)", place))
		if !plan.IsFlat(t.Elem()) {
			i := c.names.Take("i")
			c.add("for " + i + " := range " + place + " {")
			c.copy(place+"["+i+"]", t.Elem())
			c.add("}")
		}
	case *types.Struct:
		for field := range t.Fields() {
			c.failed = c.failed || !plan.IsFlat(field.Type()) && !field.Exported() && field.Pkg() != c.pkg
			c.copy(place+"."+field.Name(), field.Type())
		}
	default:
		c.failed = true
	}
}
