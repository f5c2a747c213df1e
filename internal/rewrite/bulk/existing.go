package bulk

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// nameFor prefers the name of a function that exists, also if only an implementation has it.
func (f *Fixer) nameFor(p bykeys.Plural) string {
	singles := []*types.Func{p.Func}
	if workspace.InterfaceOf(p.Func) != nil {
		singles = f.module.Behind(p.Func)
	}
	for _, single := range singles {
		own := p
		own.Func = single
		for _, many := range beside(single) {
			if stemOf(many.Name()) == stemOf(single.Name()) && f.writesAlike(own, many) {
				return many.Name()
			}
		}
	}
	return defaultName(p)
}

// beside lists the other methods of a method's type, or the functions of a function's package.
func beside(fn *types.Func) (others []*types.Func) {
	if recv := fn.Signature().Recv(); recv != nil {
		for _, method := range typeutil.IntuitiveMethodSet(recv.Type(), nil) {
			other, _ := method.Obj().(*types.Func)
			others = append(others, other)
		}
		return others
	}
	for _, name := range fn.Pkg().Scope().Names() {
		if other, ok := fn.Pkg().Scope().Lookup(name).(*types.Func); ok {
			others = append(others, other)
		}
	}
	return others
}

var wordForMany = regexp.MustCompile(`(?i:inbatch(es)?|batch|bulk|many|multi(ple)?|byids?$)`)

// stemOf makes one word of DeleteToy, DeleteToysByIDs and BatchDeleteToys.
func stemOf(name string) string {
	return strings.ToLower(model.Singular(wordForMany.ReplaceAllString(name, "")))
}

// writesAlike reports whether a function takes a list in place of p's element, and writes the same tables at once.
func (f *Fixer) writesAlike(p bykeys.Plural, many *types.Func) bool {
	var want, have []types.Type
	for param := range p.Func.Signature().Params().Variables() {
		want = append(want, param.Type())
	}
	for param := range many.Signature().Params().Variables() {
		have = append(have, param.Type())
	}
	if p.Field != nil {
		want = append(want, types.NewSlice(p.Element()))
	} else {
		want[p.Param] = types.NewSlice(p.Element())
	}
	if !hasPluralForm(many) || many.Signature().Results().Len() > 1 || many.Exported() != p.Func.Exported() || !slices.EqualFunc(want, have, types.Identical) {
		return false
	}
	if receiverOf(many) != receiverOf(p.Func) { // one that is promoted would bypass a decorator
		return false
	}
	tables := f.module.WrittenBy(many)
	return len(tables) > 0 && slices.Equal(tables, f.module.WrittenBy(p.Func)) && !f.sendsForEach(many, map[*types.Func]bool{})
}

func receiverOf(fn *types.Func) *types.Named {
	if recv := fn.Signature().Recv(); recv != nil {
		return catalog.Named(recv.Type())
	}
	return nil
}

// sendsForEach finds a statement in a loop that does not go by chunks, as in a function that only calls the single one.
func (f *Fixer) sendsForEach(fn *types.Func, seen map[*types.Func]bool) bool {
	if seen[fn] {
		return false
	}
	seen[fn] = true
	for _, body := range f.module.Bodies(fn) {
		for _, call := range sendingCalls(body.Index, body.Effects, body.BodyOf(body.Func)) {
			callee, _ := typeutil.Callee(body.Info, call).(*types.Func)
			if isRepeated(body.Index, call) || callee != nil && f.sendsForEach(callee, seen) {
				return true
			}
		}
	}
	return false
}

func isRepeated(x *plan.Index, n ast.Node) bool {
	for ; n != nil; n = x.Parent(n) {
		switch stmt := n.(type) {
		case *ast.RangeStmt:
			if !plan.Is[*ast.CallExpr](stmt.X) {
				return true
			}
		case *ast.ForStmt:
			if plan.Is[*ast.IncDecStmt](stmt.Post) {
				return true
			}
		}
	}
	return false
}
