package joins

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/chain"
)

func isSquirrel(fn *types.Func) bool {
	return fn != nil && fn.Pkg() != nil && catalog.Owner(fn.Pkg().Path()) == catalog.Squirrel
}

// endsSquirrel reports whether fn turns a SelectBuilder into text or rows.
func endsSquirrel(fn *types.Func) bool {
	return slices.Contains([]string{"ToSql", "MustSql", "Query", "QueryContext", "QueryRow", "QueryRowContext"}, fn.Name()) &&
		receiverName(fn) == "SelectBuilder" && isSquirrel(fn)
}

func squirrelClauses(f *chain.Func, finisher *ast.CallExpr) *clauses {
	c := &clauses{}
	c.addBuilder(f, finisher, maxSteps)
	return c
}

// addBuilder reads a builder from its Select on. A builder is a value, so each call on a variable
// goes on from the assignment before it.
func (c *clauses) addBuilder(f *chain.Func, e ast.Expr, steps int) {
	if v := f.Local(e); v != nil && steps > 0 {
		if value := lastValue(f, v, e); value != nil {
			c.addBuilder(f, value, steps-1)
			return
		}
	}
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	if !ok || !isSquirrel(typeutil.StaticCallee(f.Info, call)) {
		c.open = true
		return
	}
	name := typeutil.StaticCallee(f.Info, call).Name()
	if method, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok && name != "Select" {
		c.addBuilder(f, method.X, steps)
	}
	args := call.Args
	switch {
	case c.addPaging(f, name, args):
	case name == "Select" || name == "Columns":
		c.items = append(c.items, texts(f, args)...)
	case name == "Distinct" || name == "Options":
		c.distinct = true
	case name == "RemoveLimit":
		c.limit = ""
	case name == "RemoveOffset":
		c.offset = false
	case name == "RemoveColumns":
		c.items = nil
	case len(args) == 0:
	case name == "Column":
		c.items = append(c.items, textOf(f, args[0]))
	case name == "From":
		c.from = textOf(f, args[0])
	case name == "Where":
		c.addWhere(f, args)
	case name == "JoinClause":
		c.joins = append(c.joins, textOf(f, args[0]))
	case strings.HasSuffix(name, "Join"):
		c.joins = append(c.joins, strings.TrimSuffix(name, "Join")+" JOIN "+textOf(f, args[0]))
	case name == "Suffix" || name == "SuffixExpr" || name == "FromSelect":
		c.open = true
	}
}

// lastValue returns what a variable was last given before a use, or nil if its address is taken.
func lastValue(f *chain.Func, v *types.Var, use ast.Expr) ast.Expr {
	for _, id := range slices.Backward(f.Mentions(v)) {
		parent := f.Parent(id)
		if parent.End() > use.Pos() {
			continue
		}
		if _, isAddress := parent.(*ast.UnaryExpr); isAddress {
			return nil
		}
		if value, assigned := f.Assigned(id); assigned {
			return value
		}
	}
	return nil
}
