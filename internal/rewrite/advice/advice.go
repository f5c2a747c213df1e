// Package advice says how to batch a query that has no fix.
package advice

import (
	"go/ast"
	"go/types"
	"path"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/sibling"
	"github.com/nplusonelint/nplusonelint/internal/source"
)

// An Adviser serves the findings of one package.
type Adviser struct {
	pkg      *source.Package
	dialect  string
	siblings *sibling.Index
	module   []*source.Package
}

// New prepares for a package. module holds the packages in which an implementation may be.
func New(pkg *source.Package, dialect string, module ...*source.Package) *Adviser {
	return &Adviser{pkg, dialect, sibling.NewIndex(pkg), module}
}

// Reword puts what For knows in place of the remedy, or adds it.
func (a *Adviser) Reword(f *finding.Finding, call *ast.CallExpr) {
	if !applies(f, call) {
		return
	}
	remedy := ""
	if clause := a.existing(f, call); clause != "" {
		remedy = clause
	} else if clause := a.statement(f, call); clause != "" && f.Fix == nil {
		general, idiom, _ := strings.Cut(f.Remedy, " (")
		if strings.Contains(idiom, ".") { // a function such as sqlx.In, which the statement does not show
			general = f.Remedy
		}
		remedy = general + "; " + clause
	}
	if remedy != "" {
		f.Message, f.Remedy = strings.Replace(f.Message, "; "+f.Remedy, "; "+remedy, 1), remedy
	}
}

// For returns a clause that names the function or the statement for all keys, or "". call may be nil.
func (a *Adviser) For(f *finding.Finding, call *ast.CallExpr) string {
	if !applies(f, call) {
		return ""
	}
	if clause := a.existing(f, call); clause != "" {
		return clause
	}
	return a.statement(f, call)
}

func applies(f *finding.Finding, call *ast.CallExpr) bool {
	return call != nil && f.Loop != nil && slices.Contains([]string{"loopquery", "lazyload", "loopwrite"}, f.Rule)
}

func (a *Adviser) statement(f *finding.Finding, call *ast.CallExpr) string {
	if len(f.Queries) > 1 {
		return "" // it would be the remedy for one of them only
	}
	if f.Key == "" && f.Rule != "loopwrite" && len(f.Chain) > 2 {
		return "" // what the statement compares need not differ between the elements
	}
	return (&site{pkg: a.pkg, finding: f, call: call, dialect: a.dialect}).statementAdvice()
}

// existing names a function that does for many keys what the callee does for one.
func (a *Adviser) existing(f *finding.Finding, call *ast.CallExpr) string {
	const takesAll = " takes all the keys at once"
	callee, ok := typeutil.Callee(a.pkg.Info, call).(*types.Func)
	if !ok {
		return ""
	}
	if varying := (&site{pkg: a.pkg, finding: f}).varying(call.Args); len(varying) == 1 {
		if found := a.siblings.Find(call, varying[0]); found != nil {
			return found.Func.Name() + takesAll
		}
		if method, iface := a.implementation(f, callee); method != nil && varying[0] < method.Signature().Params().Len() {
			if found := a.siblings.Behind(call, method, varying[0]); found != nil {
				return found.Func.Name() + takesAll + "; add it to " + iface
			}
		}
	}
	if len(f.Chain) > 1 {
		if wrapped := sibling.Wrapped(callee, lastName(f.Chain[1].Callee)); wrapped != nil {
			return wrapped.Name() + ", which it calls," + takesAll
		}
	}
	return ""
}

// implementation returns the method that the chain names behind an interface, and the interface's name.
func (a *Adviser) implementation(f *finding.Finding, callee *types.Func) (method *types.Func, iface string) {
	recv := callee.Signature().Recv()
	if recv == nil || !types.IsInterface(recv.Type()) || catalog.Named(recv.Type()) == nil || len(f.Chain) < 2 {
		return nil, ""
	}
	typeName, _, _ := strings.Cut(f.Chain[0].Callee, ".")
	for _, pkg := range a.module {
		if declared := pkg.Types.Scope().Lookup(typeName); declared != nil && pkg.Types.Path() == path.Dir(f.Chain[1].File) {
			member, _, _ := types.LookupFieldOrMethod(declared.Type(), true, callee.Pkg(), callee.Name())
			method, _ = member.(*types.Func)
		}
	}
	return method, catalog.Named(recv.Type()).Obj().Name()
}

func lastName(callee string) string { return callee[strings.LastIndexByte(callee, '.')+1:] }

type site struct {
	pkg     *source.Package
	finding *finding.Finding
	call    *ast.CallExpr
	dialect string
}

// varying lists the arguments that mention a variable of the loop.
func (s *site) varying(args []ast.Expr) (indexes []int) {
	loop := s.finding.Loop
	for i, arg := range args {
		for n := range ast.Preorder(arg) {
			id, _ := n.(*ast.Ident)
			if v, ok := s.pkg.Info.Uses[id].(*types.Var); ok && !v.IsField() && loop.Pos() <= v.Pos() && v.Pos() < loop.End() {
				indexes = append(indexes, i)
				break
			}
		}
	}
	return indexes
}
