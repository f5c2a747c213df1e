package ormfix

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// isPlain reports whether a value can be sent as it is, and copied by assignment.
func isPlain(t types.Type) bool {
	return plan.IsFlat(t) && !types.IsInterface(t) && t != types.Typ[types.UntypedNil]
}

// Shares are the fields of a row that lead to memory of their own. Elements with the same key
// must each get a copy of it.
type Shares []*model.Field

// SharesAmong picks them from the fields that a query fills. It fails for one that cannot be copied.
func SharesAmong(fields []*model.Field) (Shares, bool) {
	var shares Shares
	for _, field := range fields {
		switch t := field.Var.Type().Underlying().(type) {
		case *types.Pointer:
			if !isPlain(t.Elem()) {
				return nil, false
			}
		case *types.Slice:
			if !isPlain(t.Elem()) {
				return nil, false
			}
		default:
			if !isPlain(field.Var.Type()) {
				return nil, false
			}
			continue
		}
		shares = append(shares, field)
	}
	return shares, true
}

// Unshare spells the statements that give a shallow copy of a row its own memory.
func (s Shares) Unshare(row string) string {
	var code strings.Builder
	for _, field := range s {
		format := "%[1]s = append(%[1]s[:0:0], %[1]s...)\n"
		if _, ok := field.Var.Type().Underlying().(*types.Pointer); ok {
			format = "if %[1]s != nil {\n$v := *%[1]s\n%[1]s = &$v\n}\n"
		}
		fmt.Fprintf(&code, format, row+field.Path)
	}
	return code.String()
}

// OnlyReads reports whether the loop neither changes nor keeps what the query puts in a variable
// of the loop's own. Such a result needs no copy.
func (r *Read) OnlyReads(v *types.Var) bool {
	return v != nil && Within(r.Loop.Body, v.Pos()) && r.SharingOf(v, r.Call.End()) == plan.OnlyRead
}

// IsSet reports whether an expression is assigned to, or has its address taken.
func IsSet(index *plan.Index, e ast.Expr) bool {
	unary, ok := index.Parent(e).(*ast.UnaryExpr)
	return ok && unary.Op == token.AND || index.Overwrites(e)
}

// Within reports whether a position lies in a node.
func Within(n ast.Node, pos token.Pos) bool { return n.Pos() <= pos && pos < n.End() }
