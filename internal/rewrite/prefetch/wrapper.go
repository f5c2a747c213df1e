package prefetch

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// declare makes the change when the first loop needs it. It returns nil if that cannot be spelled.
func (p *preloader) declare(to caller) *finding.Change {
	if p.needsRows && to.callsIt && !to.alwaysLoads {
		return nil
	}
	if p.loaderName != "" {
		return p.change
	}
	isTaken := slices.ContainsFunc(p.calls, func(call *ast.CallExpr) bool { return p.Fixer.fixed[call] != nil })
	keepsName := !p.needsWrapper(to)
	if isTaken || p.checkDeclaration() != nil || !p.name(keepsName) {
		return nil
	}
	to.checksError = to.checksError && !p.isCalledByLoopThatGoesOn()
	to.alwaysLoads = to.alwaysLoads && to.checksError && (keepsName || p.wrapperMayFail())
	p.needsRows = to.alwaysLoads
	to.isExported = to.isExported || p.fn.Exported()
	fix := p.pkg.Edits.NewFix(p.decl)
	fix.Reserve(p.listName)
	fix.OpenBody()
	loader := p.loader(fix, to)
	if p.findSpent(); p.tree != nil {
		p.passRows(fix, p.tree.recursion, p.param)
	}
	p.asks = slices.ContainsFunc(p.steps, func(s step) bool { return s.summary().asks })
	if param := p.param + " " + p.call.rowsType(fix); keepsName {
		p.addParameter(fix, param)
	} else {
		fix.Replace(p.decl.Body.Lbrace+1, p.decl.Body.Lbrace+1, fix.SplitFunction(p.wrapperBody(fix), p.withComment()+p.withHeader(fix, param)))
	}
	fix.Declare(loader)
	if p.change = fix.Change("Load with " + p.loaderName + regenerate(p.mocks)); p.change != nil && p.loadsForItself() {
		for _, call := range p.calls {
			p.Fixer.fixed[call] = p.change
		}
		if keepsName { // its own loops cannot be fixed without that caller
			p.followsCaller = append(p.followsCaller, p.calls...)
			if p.tree != nil {
				p.followsCaller = append(p.followsCaller, p.tree.recursion)
			}
		}
	}
	return p.change
}

func (p *preloader) withComment() string {
	comment := fmt.Sprintf("// %s is %s with the rows from %s.\n", p.withName, p.fn.Name(), p.loaderName)
	if len(comment) > 100 {
		comment = strings.Replace(comment, " the rows", "\n// the rows", 1)
	}
	if p.needsRows {
		return comment
	}
	return comment + "// It reads what has not been loaded.\n"
}

func (p *preloader) wrapperBody(fix *edit.Fix) string {
	rows, code := p.noRows(fix), ""
	switch err := p.nameError(fix); {
	case !p.loadsForItself():
	case p.wrapperMayFail():
		var results []string
		for v := range p.fn.Signature().Results().Variables() {
			results = append(results, fix.Zero(v.Type()))
		}
		results[len(results)-1], rows = err, p.param
		code = fmt.Sprintf("%s, %s := %s\nif %[2]s != nil {\nreturn %[4]s\n}\n", rows, err, p.loadOne(), strings.Join(results, ", "))
	default:
		rows = p.param
		code = "// If this fails, nothing is loaded, and each row is read by itself.\n" + rows + ", _ := " + p.loadOne() + "\n"
	}
	var args []string
	for v := range p.fn.Signature().Params().Variables() {
		if !slices.Contains(p.spent, v) {
			args = append(args, p.passOn(v))
		}
	}
	call := p.withName + "(" + strings.Join(append(args, rows), ", ") + ")"
	if recv := p.fn.Signature().Recv(); recv != nil {
		call = recv.Name() + "." + call
	}
	if p.fn.Signature().Results().Len() > 0 {
		call = "return " + call
	}
	return code + call + "\n"
}

// passOn gives a blank parameter, which the body cannot look at, any value of its type.
func (p *preloader) passOn(v *types.Var) string {
	if v.Name() != "_" {
		return v.Name()
	}
	return "*new(" + p.typeText(v) + ")"
}

func (p *preloader) typeText(v *types.Var) string {
	for _, list := range []*ast.FieldList{p.decl.Recv, p.decl.Type.Params} {
		for i := 0; list != nil && i < len(list.List); i++ {
			if plan.Within(list.List[i], v.Pos()) {
				return p.pkg.Edits.TextOf(list.List[i].Type)
			}
		}
	}
	return ""
}

func (p *preloader) loadOne() string {
	function, fixed := p.loaderName, p.fixed
	if p.isMethod() {
		function, fixed = fixed[0].Name()+"."+function, fixed[1:]
	}
	var args []string
	for _, v := range fixed {
		args = append(args, v.Name())
	}
	return function + "(" + strings.Join(append(args, "[]"+p.typeText(p.element)+"{"+p.element.Name()+"}"), ", ") + ")"
}
