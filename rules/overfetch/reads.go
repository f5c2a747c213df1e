package overfetch

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/chain"
	"github.com/nplusonelint/nplusonelint/internal/model"
)

// A flow follows the rows of a query through its function. Whatever it does not understand may read the field.
type flow struct {
	*query
	seen map[holder]bool
}

// A holder is a variable from which some number of fields lead to the association.
type holder struct {
	v      *types.Var
	fields int
}

// mayRead reports whether the association at the end of a path may be read, or leave the function.
func (q *query) mayRead(path []chain.Step) bool {
	var fields []*types.Var
	for _, step := range path {
		name := step.Field.Name()
		if q.Library == catalog.Ent {
			name = "Edges"
		}
		_, index, _ := types.LookupFieldOrMethod(step.Owner, true, nil, name)
		if fields = append(fields, fieldsAt(step.Owner, index)...); q.Library == catalog.Ent {
			fields = append(fields, step.Field)
		}
	}
	f := flow{q, map[holder]bool{}}
	switch dest := q.Dest(); {
	case dest != nil:
		v := q.Func.Local(dest)
		if address, ok := ast.Unparen(dest).(*ast.UnaryExpr); ok && address.Op == token.AND {
			v = q.Func.Local(address.X)
		}
		return v == nil || !f.isOwn(v) || f.goesOn() || f.variable(v, fields)
	case q.Finisher.Is("FindInBatches"):
		batch, ok := q.Finisher.Args[len(q.Finisher.Args)-1].(*ast.FuncLit)
		return !ok || len(batch.Type.Params.List[0].Names) > 0 && f.visit(q.Func.Local(batch.Type.Params.List[0].Names[0]), fields)
	}
	return f.value(q.Finisher.CallExpr, fields)
}

// fieldsAt returns the fields that a selection passes, the embedded ones too.
func fieldsAt(t types.Type, index []int) (fields []*types.Var) {
	for _, i := range index {
		all, ok := model.Deref(t).Underlying().(*types.Struct)
		if !ok {
			break
		}
		fields, t = append(fields, all.Field(i).Origin()), all.Field(i).Type()
	}
	return fields
}

// isOwn reports whether a destination shares its memory with nothing.
func (f flow) isOwn(v *types.Var) bool {
	return !slices.ContainsFunc(f.Func.Mentions(v), func(id *ast.Ident) bool {
		if _, ranged := f.Func.Parent(id).(*ast.RangeStmt); ranged {
			return id.Pos() == v.Pos()
		}
		value, assigned := f.Func.Assigned(id)
		if spec, ok := f.Func.Parent(id).(*ast.ValueSpec); !assigned || ok && len(spec.Values) == 0 {
			return false
		}
		if address, ok := value.(*ast.UnaryExpr); ok && address.Op == token.AND {
			value = address.X
		}
		_, isLiteral := value.(*ast.CompositeLit)
		return !isLiteral && !f.isBuiltin(value, "make", "new") && !f.Func.Info.Types[value].IsNil()
	}) && slices.ContainsFunc(f.Func.Mentions(v), func(id *ast.Ident) bool { return id.Pos() == v.Pos() })
}

// goesOn reports whether the handle that GORM returns, which keeps the loads and the rows, serves more than its outcome.
func (f flow) goesOn() bool {
	if f.Library == catalog.Bun || f.Generic != nil {
		return false
	}
	isOutcome := func(e ast.Expr) bool {
		sel, ok := f.Func.Parent(e).(*ast.SelectorExpr)
		return ok && slices.Contains([]string{"Error", "RowsAffected", "RecordNotFound", "GetErrors"}, sel.Sel.Name)
	}
	switch parent := f.Func.Parent(f.Finisher.CallExpr).(type) {
	case *ast.ExprStmt:
		return false
	case *ast.AssignStmt:
		v := f.Func.Local(parent.Lhs[0])
		return len(parent.Lhs) > 1 || v == nil || slices.ContainsFunc(f.Func.Mentions(v), func(id *ast.Ident) bool {
			_, assigned := f.Func.Assigned(id)
			return !assigned && !isOutcome(id)
		})
	}
	return !isOutcome(f.Finisher.CallExpr)
}

func (f flow) isBuiltin(e ast.Expr, names ...string) bool {
	call, ok := e.(*ast.CallExpr)
	if !ok {
		return false
	}
	builtin, ok := typeutil.Callee(f.Func.Info, call).(*types.Builtin)
	return ok && slices.Contains(names, builtin.Name())
}

// stored judges the left side of an assignment.
func (f flow) stored(place ast.Expr, fields []*types.Var) bool {
	if id, ok := place.(*ast.Ident); place == nil || ok && id.Name == "_" {
		return false
	}
	v := f.Func.Local(place)
	return v == nil || f.variable(v, fields)
}

// variable judges a local variable. The caller sees a result, and what a parameter points to.
func (f flow) variable(v *types.Var, fields []*types.Var) bool {
	mentions := f.Func.Mentions(v)
	if len(mentions) == 0 {
		return true
	}
	_, inSignature := f.Func.Parent(mentions[0]).(*ast.Field)
	return inSignature || f.visit(v, fields)
}

func (f flow) visit(v *types.Var, fields []*types.Var) bool {
	if f.seen[holder{v, len(fields)}] {
		return false
	}
	f.seen[holder{v, len(fields)}] = true
	return slices.ContainsFunc(f.Func.Mentions(v), func(id *ast.Ident) bool {
		_, assigned := f.Func.Assigned(id)
		return !assigned && id.Pos() != v.Pos() && f.value(id, fields)
	})
}

// value judges an expression that is a row, or a list of rows, from which the fields lead to the association.
func (f flow) value(e ast.Expr, fields []*types.Var) bool {
	if e == ast.Unparen(f.Dest()) {
		return false
	}
	is := func(other ast.Expr) bool { return ast.Unparen(other) == e }
	switch parent := f.Func.Parent(e).(type) {
	case *ast.ExprStmt:
		return false
	case *ast.SelectorExpr:
		return f.selected(parent, fields)
	case *ast.IndexExpr:
		return !is(parent.X) || f.value(parent, fields)
	case *ast.SliceExpr, *ast.StarExpr, *ast.UnaryExpr:
		return f.value(parent.(ast.Expr), fields)
	case *ast.BinaryExpr:
		return !f.Func.Info.Types[parent.X].IsNil() && !f.Func.Info.Types[parent.Y].IsNil()
	case *ast.RangeStmt:
		return !is(parent.X) || f.stored(parent.Value, fields)
	case *ast.AssignStmt:
		i := slices.IndexFunc(parent.Rhs, is)
		return i < 0 || f.stored(parent.Lhs[i], fields)
	case *ast.ValueSpec:
		i := slices.IndexFunc(parent.Values, is)
		return i < 0 || f.stored(parent.Names[i], fields)
	case *ast.CallExpr:
		return !f.isBuiltin(parent, "len", "cap")
	}
	return true
}

func (f flow) selected(sel *ast.SelectorExpr, fields []*types.Var) bool {
	selection := f.Func.Info.Selections[sel]
	if selection == nil {
		return true
	}
	index, isMethod := selection.Index(), selection.Kind() != types.FieldVal
	if isMethod {
		index = index[:len(index)-1]
	}
	passed := fieldsAt(selection.Recv(), index)
	for i, field := range passed {
		if field != fields[i].Origin() {
			// ent notes in unexported fields which edges were loaded.
			return f.Library == catalog.Ent && !field.Exported() && !isMethod
		}
		if i == len(fields)-1 {
			return true
		}
	}
	if isMethod {
		return f.Library != catalog.Ent || f.entMethod(sel, fields[len(passed):])
	}
	return len(passed) == 0 || f.value(sel, fields[len(passed):])
}

// entMethod knows Edges.DogsOrErr(), and the queries for other edges, which need only the ID.
func (f flow) entMethod(sel *ast.SelectorExpr, fields []*types.Var) bool {
	if edge, ok := strings.CutPrefix(sel.Sel.Name, "Query"); ok && len(fields) > 1 && fields[0].Name() == "Edges" {
		method, _ := f.Func.Info.Uses[sel.Sel].(*types.Func)
		return edge == fields[1].Name() || method == nil || catalog.Match(catalog.Callee{Func: method}).Role != catalog.Build
	}
	edge, ok := strings.CutSuffix(sel.Sel.Name, "OrErr")
	if !ok || fields[0].Name() == "Edges" {
		return true
	}
	call, called := f.Func.Parent(sel).(*ast.CallExpr)
	return edge == fields[0].Name() && (len(fields) == 1 || !called || f.value(call, fields[1:]))
}
