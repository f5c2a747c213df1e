package ormfix

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/unshare"
)

// isPlain reports whether a value can be sent as it is, and copied by assignment.
func isPlain(t types.Type) bool {
	return plan.IsFlat(t) && !types.IsInterface(t) && t != types.Typ[types.UntypedNil]
}

// SharesAmong finds the shares of the fields that a query fills. It refuses one that cannot be copied.
func (r *Read) SharesAmong(fields []*model.Field) (shares unshare.Shares, _ *guard.Refusal) {
	for _, field := range fields {
		own, ok := unshare.Shallow(field.Var.Type(), isPlain)
		if !ok {
			return nil, plan.Uncopyable.Refuse("orm-field-uncopyable", r.Call).Because("the field " + field.Var.Name())
		}
		shares = append(shares, own.At(field.Path)...)
	}
	return shares, nil
}

// Variable spells a variable of a loader's Code.
func Variable(name string) string { return "$" + name }

// OnlyReads reports whether the loop neither changes nor keeps what the query puts in a variable
// of the loop's own. Such a result needs no copy.
func (r *Read) OnlyReads(v *types.Var) bool {
	return v != nil && plan.Within(r.Loop.Body, v.Pos()) && r.SharingOf(v, r.Call.End()) == plan.OnlyRead
}

// IsSet reports whether an expression is assigned to, or has its address taken.
func IsSet(index *plan.Index, e ast.Expr) bool {
	unary, ok := index.Parent(e).(*ast.UnaryExpr)
	return ok && unary.Op == token.AND || index.Overwrites(e)
}
