package plan

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"
)

// A key may pass through the value that the iteration builds:
//
//	card := &Card{OwnerID: dog.OwnerID}
//	owner, err := owners.Find(ctx, card.OwnerID)

// argument is value for an argument of the batch, which may also be a literal: Params{TeamID: team.ID}.
// In such a one the entry for the key is left out, and all that a slice, map or pointer leads to is read.
func (e *evaluator) argument(x ast.Expr) string {
	if e.varying == nil {
		return e.value(x)
	}
	if t := e.Info.TypeOf(x); underlyingIs[*types.Slice](t) || underlyingIs[*types.Map](t) {
		e.reads.addContents(t)
	}
	literal, ok := e.resolve(x).(*ast.CompositeLit)
	if !ok || literal.Type == nil {
		return e.value(x)
	}
	e.reads.addWhole(e.Info.TypeOf(literal)) // a variable that holds it may be given other fields
	var entries []string
	for _, element := range literal.Elts {
		entry, isKeyed := element.(*ast.KeyValueExpr)
		switch {
		case !isKeyed:
			entries = append(entries, e.argument(element))
		case !underlyingIs[*types.Struct](e.Info.TypeOf(literal)):
			return e.fail()
		case entry.Value != e.key:
			entries = append(entries, types.ExprString(entry.Key)+": "+e.argument(entry.Value))
		}
	}
	return e.typeName(literal.Type) + "{" + strings.Join(entries, ", ") + "}"
}

// holdsKey reports whether an argument is a literal with the key as one entry.
func (p *Plan) holdsKey(arg ast.Expr) bool {
	return p.varying != nil && p.Key != nil && Encloses(arg, p.Key)
}

// fieldOfLiteral returns the dog.OwnerID for card.OwnerID, or nil.
func (e *evaluator) fieldOfLiteral(x ast.Expr) ast.Expr {
	selection, ok := x.(*ast.SelectorExpr)
	if !ok || e.varying == nil {
		return nil
	}
	if e.Parent(x) == nil {
		return nil // made by Index.Field: the library reads it, at a time that is not known here
	}
	holder, field := e.Var(selection.X), e.Var(selection.Sel)
	stmt, literal := e.literalIn(holder)
	if literal == nil || !Encloses(e.Parent(stmt), x) || x.Pos() < stmt.End() || !e.keepsField(holder, field, stmt, x) {
		return nil
	}
	for _, element := range literal.Elts {
		entry, ok := element.(*ast.KeyValueExpr)
		if ok && e.Var(entry.Key) == field && types.Identical(e.Info.TypeOf(entry.Value), field.Type()) && e.Info.Types[entry.Value].Value == nil {
			return entry.Value
		}
	}
	return nil
}

// literalIn returns the one statement of the loop's body that sets a variable, if that is to T{...} or &T{...}.
func (s *Site) literalIn(v *types.Var) (ast.Stmt, *ast.CompositeLit) {
	if v == nil || v.IsField() || isGlobal(v) {
		return nil, nil
	}
	sources := s.sourcesOf(v)
	if len(sources) != 1 || !Encloses(s.Loop.Body, sources[0]) || !Is[*ast.AssignStmt](s.Parent(sources[0])) {
		return nil, nil
	}
	value := sources[0]
	if target := AddressOf(value); target != nil {
		value = target
	}
	literal, _ := value.(*ast.CompositeLit)
	return s.Statement(sources[0]), literal
}

// keepsField wants the variable used, up to a point, only to read fields or to set other ones.
func (s *Site) keepsField(holder, field *types.Var, set ast.Stmt, until ast.Node) bool {
	end := until.Pos()
	if inner := s.repeatedWith(until); inner != s.repeatedWith(set) {
		end = inner.End()
	}
	return !slices.ContainsFunc(s.Uses(holder), func(use *ast.Ident) bool {
		if use.Pos() < set.End() || use.Pos() >= end {
			return false
		}
		selection, ok := s.Parent(use).(*ast.SelectorExpr)
		return !ok || s.Var(selection.Sel) == nil || s.Var(selection.Sel) == field && s.MayChangeAt(use)
	})
}

func (e *evaluator) typeName(t ast.Expr) string {
	switch t := t.(type) {
	case *ast.StarExpr:
		return "*" + e.typeName(t.X)
	case *ast.ArrayType:
		if t.Len == nil {
			return "[]" + e.typeName(t.Elt)
		}
	case *ast.Ident, *ast.SelectorExpr:
		return e.spell(t)
	}
	return e.fail()
}
