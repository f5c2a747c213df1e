package ormfix

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

const dropsZero guard.Reason = "the library drops the condition for a zero key"

// An Example is a struct literal whose fields are conditions, as in Where(&Dog{OwnerID: id, Age: 2}).
type Example struct {
	Literal *ast.CompositeLit
	Field   *types.Var // that is given the key
	Key     ast.Expr
	Others  []ast.Expr // the values of the other fields

	// Preset is the statement that gives the literal to the query's destination, or nil.
	Preset ast.Stmt
}

// LiteralOf returns the literal in T{...} or &T{...}, or nil.
func LiteralOf(e ast.Expr) *ast.CompositeLit {
	literal, _ := ast.Unparen(cmp.Or(plan.AddressOf(e), e)).(*ast.CompositeLit)
	return literal
}

// ExampleIn returns nil unless an expression is a literal that names its fields, of which one varies.
func ExampleIn(site *plan.Site, e ast.Expr) *Example {
	example := &Example{Literal: LiteralOf(e)}
	if example.Literal == nil {
		return nil
	}
	for _, element := range example.Literal.Elts {
		entry, ok := element.(*ast.KeyValueExpr)
		switch {
		case !ok || site.Var(entry.Key) == nil || !site.Var(entry.Key).IsField():
			return nil
		case !site.Varies(entry.Value):
			example.Others = append(example.Others, entry.Value)
		case example.Key != nil:
			return nil
		default:
			example.Field, example.Key = site.Var(entry.Key), entry.Value
		}
	}
	if example.Key == nil {
		return nil
	}
	return example
}

// ExampleInDest is ExampleIn for a destination that the statement just before the query sets: owner := Owner{ID: id}.
func ExampleInDest(site *plan.Site, dest ast.Expr) *Example {
	v := site.Var(cmp.Or(plan.AddressOf(dest), dest))
	before, _, _ := site.Siblings(Holder(site.Index, site.Call))
	if v == nil || len(before) == 0 {
		return nil
	}
	preset, ok := before[len(before)-1].(*ast.AssignStmt)
	if !ok || len(preset.Lhs) != 1 || site.Var(preset.Lhs[0]) != v || preset.Tok != token.DEFINE && !site.Loop.IsFunction() {
		return nil
	}
	example := ExampleIn(site, preset.Rhs[0])
	// The new variable must not hide a name in the key, which the lookup repeats.
	if example == nil || edit.Uses(types.ExprString(example.Key), v.Name()) {
		return nil
	}
	example.Preset = preset
	return example
}

// Holder returns the statement of a block that holds a call, which may be in its initialiser.
func Holder(x *plan.Index, call *ast.CallExpr) ast.Stmt {
	stmt := x.Statement(call)
	if _, _, inList := x.Siblings(stmt); !inList {
		return x.Statement(x.Parent(stmt))
	}
	return stmt
}

// Describe notes what becomes of the preset. A many-keys function does without it; a loop keeps it for a miss.
func (e *Example) Describe(site *plan.Site, q *bykeys.Query) {
	for _, value := range e.Others {
		q.Copied = append(q.Copied, value)
	}
	switch {
	case e.Preset == nil:
	case site.Loop.IsFunction():
		q.Own, q.ChangesOnMiss = append(q.Own, e.Preset), true
	default:
		q.FillsWhole = true
	}
}

// AssumeNoZeroKey is for GORM and xorm, which leave out a zero field, unless a test before the query turns such a key away.
func (e *Example) AssumeNoZeroKey(site *plan.Site, q *bykeys.Query) {
	before, _, _ := site.Siblings(Holder(site.Index, site.Call))
	isTurnedAway := slices.ContainsFunc(before, func(stmt ast.Stmt) bool {
		check, ok := stmt.(*ast.IfStmt)
		return ok && holdsForZero(check.Cond, types.ExprString(e.Key)) && endsInJump(check.Body)
	})
	if root := site.RootOf(e.Key); !isTurnedAway || root == nil || slices.ContainsFunc(site.Uses(root), site.MayChangeAt) {
		q.Assume("no key is zero or empty, which the query would take for any row", dropsZero.Refuse("orm-example-drops-zero-key", e.Key))
	}
}

func holdsForZero(cond ast.Expr, key string) bool {
	if either, ok := ast.Unparen(cond).(*ast.BinaryExpr); ok && either.Op == token.LOR {
		return holdsForZero(either.X, key) || holdsForZero(either.Y, key)
	}
	tests := []string{key + " == 0", key + " <= 0", key + " < 1", key + ` == ""`, "len(" + key + ") == 0", key + " == uuid.Nil", key + ".IsNil()"}
	return slices.Contains(tests, types.ExprString(cond))
}

func endsInJump(body *ast.BlockStmt) bool {
	if len(body.List) == 0 {
		return false
	}
	last := body.List[len(body.List)-1]
	return plan.Is[*ast.ReturnStmt](last) || plan.Is[*ast.BranchStmt](last)
}

// WithoutKey spells a pointer to the literal with its other fields.
func (e *Example) WithoutKey(fix *edit.Fix) string {
	var entries []string
	for _, entry := range e.Literal.Elts {
		if !plan.Encloses(entry, e.Key) {
			entries = append(entries, fix.Text(entry))
		}
	}
	return "&" + fix.Text(e.Literal.Type) + "{" + strings.Join(entries, ", ") + "}"
}
