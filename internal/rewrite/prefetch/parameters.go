package prefetch

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// The helper takes its rows as a last parameter, and gives up those that only its queries needed, such as the handle.

// findSpent notes the parameters that the helper's new body does not mention.
func (p *preloader) findSpent() {
	for _, field := range p.decl.Type.Params.List {
		if len(field.Names) != 1 {
			continue
		}
		v := p.pkg.Var(field.Names[0])
		if slices.Contains(p.fixed, v) && !slices.ContainsFunc(p.pkg.Uses(v), p.staysInBody) {
			p.spent = append(p.spent, v)
		}
	}
}

func (p *preloader) staysInBody(use *ast.Ident) bool {
	if p.tree != nil && p.pkg.Parent(use) == p.tree.recursion {
		return false
	}
	return !slices.ContainsFunc(p.steps, func(s step) bool {
		switch s := s.(type) {
		case *load:
			return s.replaces(use) && !edit.Uses(s.newCode, use.Name)
		case *helperCall:
			i := slices.IndexFunc(s.site.Call.Args, func(arg ast.Expr) bool { return plan.Encloses(arg, use) })
			return i >= 0 && s.helper.isSpent(i)
		}
		return false
	})
}

func (p *preloader) isSpent(param int) bool {
	return slices.Contains(p.spent, p.fn.Signature().Params().At(param))
}

// passRows turns card(db, d) into cardWith(d, owners).
func (p *preloader) passRows(fix *edit.Fix, call *ast.CallExpr, rows string) {
	name := ast.Node(call.Fun)
	if selection, ok := call.Fun.(*ast.SelectorExpr); ok {
		name = selection.Sel
	}
	if p.withName != p.fn.Name() {
		fix.Replace(name.Pos(), name.End(), p.withName)
	}
	var args []ast.Node
	for _, arg := range call.Args {
		args = append(args, arg)
	}
	editList(fix, args, call.Rparen, p.isSpent, rows)
}

func (p *preloader) addParameter(fix *edit.Fix, param string) {
	list := p.decl.Type.Params
	var fields []ast.Node
	for _, field := range list.List {
		fields = append(fields, field)
	}
	editList(fix, fields, list.Closing, func(i int) bool { return p.isSpentField(list.List[i]) }, param)
}

func (p *preloader) isSpentField(field *ast.Field) bool {
	return slices.ContainsFunc(p.spent, func(v *types.Var) bool { return plan.Within(field, v.Pos()) })
}

// editList drops some items of a list between parentheses, and adds one at its end.
func editList(fix *edit.Fix, items []ast.Node, closing token.Pos, drops func(int) bool, last string) {
	if len(items) == 0 {
		fix.Replace(closing, closing, last)
	}
	for i, item := range items {
		switch isLast := i == len(items)-1; {
		case drops(i) && isLast:
			fix.Replace(item.Pos(), item.End(), last)
		case drops(i):
			fix.Replace(item.Pos(), items[i+1].Pos(), "")
		case isLast:
			fix.Replace(item.End(), item.End(), ", "+last)
		}
	}
}

func (p *preloader) withHeader(fix *edit.Fix, param string) string {
	receiver, results := "", ""
	if p.decl.Recv != nil {
		receiver = fix.Text(p.decl.Recv) + " "
	}
	if p.decl.Type.Results != nil {
		results = " " + fix.Text(p.decl.Type.Results)
	}
	var params []string
	for _, field := range p.decl.Type.Params.List {
		if !p.isSpentField(field) {
			params = append(params, fix.Text(field))
		}
	}
	return "func " + receiver + p.withName + "(" + strings.Join(append(params, param), ", ") + ")" + results
}
