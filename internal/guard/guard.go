// Package guard is how a rewrite says that it will not be made.
//
// A guard is one test in the code, with an identifier of its own and the code that is in its way:
//
//	if link.Name == "Offset" {
//		return plan.Limits.Refuse("bun-offset", link)
//	}
//
// The identifier leads from a finding's JSON to the guard, and to the fixture whose comment
// "// refused: bun-offset" shows that this guard refuses, and not another with the same Reason.
package guard

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
)

// A Reason is a phrase for the user. Several guards may share one.
type Reason string

// A Refusal is the objection of one guard. Nil means that nothing objects.
type Refusal struct {
	Guard  string
	Reason Reason
	At     ast.Node // the call, expression or statement in the way; nil for the reported call
	Detail string   // what is wrong with At, if its name does not tell
}

// Refuse makes the refusal of the guard with that identifier, which must be a literal.
func (r Reason) Refuse(guard string, at ast.Node) *Refusal {
	return &Refusal{Guard: guard, Reason: r, At: at}
}

// RefuseIf is Refuse if the condition holds, and otherwise nil.
func (r Reason) RefuseIf(guard string, at ast.Node, condition bool) *Refusal {
	if !condition {
		return nil
	}
	return &Refusal{Guard: guard, Reason: r, At: at}
}

// Because adds the detail.
func (r *Refusal) Because(detail string) *Refusal {
	r.Detail = detail
	return r
}

// Within returns the refusal of a callee, placed at its call if it names no code of its own.
func (r *Refusal) Within(call ast.Node) *Refusal {
	placed := *r
	placed.At = cmp.Or(r.At, call)
	return &placed
}

// Is reports whether there is a refusal, and for this reason.
func (r *Refusal) Is(reason Reason) bool { return r != nil && r.Reason == reason }

// Describe words the refusal of the finding at a position:
//
//	the loop may write to the database: charge, line 12 (sql.DB.Exec)
func (r *Refusal) Describe(fset *token.FileSet, finding token.Pos) string {
	pos, name := finding, ""
	if r.At != nil && r.At.Pos().IsValid() {
		pos, name = placeOf(r.At), nameOf(r.At)
	}
	at := fset.Position(pos)
	place := fmt.Sprintf("line %d", at.Line)
	if at.Filename != fset.Position(finding).Filename {
		place = fmt.Sprintf("%s:%d", filepath.Base(at.Filename), at.Line)
	}
	if name != "" {
		place = name + ", " + place
	}
	if r.Detail != "" && r.Detail != name {
		place += " (" + r.Detail + ")"
	}
	return string(r.Reason) + ": " + place
}

// Obstacle names what is in the way, for the title of a fix that assumes it harmless.
func (r *Refusal) Obstacle() string { return cmp.Or(nameOf(r.At), r.Detail) }

// placeOf gives the parenthesis of a call, as a chain may start many lines above it.
func placeOf(n ast.Node) token.Pos {
	if call, ok := n.(*ast.CallExpr); ok && call.Lparen.IsValid() {
		return call.Lparen
	}
	return n.Pos()
}

// maxName keeps a literal or a long chain out of a one-line message.
const maxName = 40

// nameOf spells an expression, or the function of a call. It gives "" if the line has to do.
func nameOf(n ast.Node) string {
	e, ok := n.(ast.Expr)
	if !ok {
		return ""
	}
	if call, ok := e.(*ast.CallExpr); ok {
		e = call.Fun
	}
	if method, ok := e.(*ast.SelectorExpr); ok && !isPath(method) {
		return method.Sel.Name
	}
	if name := types.ExprString(e); isPath(e) && len(name) <= maxName {
		return name
	}
	return ""
}

// isPath reports whether an expression has the form of a, a.b or a[i].b.
func isPath(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.Ident:
		return true
	case *ast.SelectorExpr:
		return isPath(e.X)
	case *ast.IndexExpr:
		return isPath(e.X) && isPath(e.Index)
	case *ast.StarExpr:
		return isPath(e.X)
	}
	return false
}
