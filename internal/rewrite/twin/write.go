package twin

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
)

// A writer makes the edits of one fix.
type writer struct {
	fix     *edit.Fix
	options emit.Options
}

// copy starts every twin, so that no name is chosen that one of them uses.
func (w *writer) copy(t *twin) bool {
	t.copy = w.fix.Copy(t.Decl)
	return t.copy != nil && !slices.ContainsFunc(t.inner, func(inner *twin) bool { return !w.copy(inner) })
}

// write declares a twin, and makes the caller, which is nil for the loop, call it.
func (w *writer) write(t, caller *twin) {
	fix, before := w.fix, len(w.fix.Provided())
	t.extends = t.isTwin() && (caller == nil || caller.extends)
	for _, b := range t.batches {
		t.copy.Edit(func() { b.Write(b.plan, fix, w.options) })
	}
	for _, inner := range t.inner {
		w.write(inner, t)
	}
	loaded := slices.DeleteFunc(slices.Clone(fix.Provided()[before:]), func(v edit.Variable) bool { return !t.copy.Adds(v.Name) })
	helper := t.Decl.Name.Name
	name := helper
	if !t.extends {
		name = fix.Global(edit.Unexported(helper+"FromBatch"), edit.Unexported(helper+"For"+edit.Exported(t.site.Func.Name.Name)))
	}

	var dropped []bool
	t.copy.Edit(func() {
		w.dropLocals(t)
		dropped = w.signature(t, name, loaded)
	})
	if t.extends {
		t.copy.Overwrite()
	} else {
		t.copy.Declare(fmt.Sprintf("// %s is %s %s\n", name, helper, twinMark))
	}

	if caller == nil {
		w.call(t, name, dropped, loaded)
	} else {
		caller.copy.Edit(func() { w.call(t, name, dropped, loaded) })
	}
}

// isTwin reports whether an earlier run wrote the helper for this very call.
func (t *twin) isTwin() bool {
	_, once := t.site.OnlyCall(t.Decl)
	return once && strings.Contains(t.Decl.Doc.Text(), twinMark) && t.site.Pkg.FileAt(t.Decl.Pos()) == t.site.Pkg.FileAt(t.site.Func.Pos())
}

// isSpent reports whether only the queries needed a variable, so that the loaders have its value.
func (t *twin) isSpent(v *types.Var) bool {
	return len(t.site.Uses(v)) > 0 && !slices.ContainsFunc(t.site.Uses(v), t.copy.Keeps)
}

func (t *twin) movesAhead(v *types.Var) bool {
	return slices.ContainsFunc(t.batches, func(b batch) bool { return b.plan.MovesAhead(v) }) ||
		slices.ContainsFunc(t.inner, func(inner *twin) bool { return inner.movesAhead(v) })
}

// dropLocals removes the variables that are left unused, such as ctx := context.Background().
func (w *writer) dropLocals(t *twin) {
	for _, n := range slices.Backward(slices.Collect(ast.Preorder(t.Decl.Body))) {
		id, _ := n.(*ast.Ident)
		v, ok := t.site.Info.Defs[id].(*types.Var)
		if !ok || v.Kind() != types.LocalVar || !t.isSpent(v) || !t.copy.Keeps(id) {
			continue
		}
		stmt, _ := t.site.Declaration(v)
		if _, _, inList := t.site.Siblings(stmt); !inList || !t.movesAhead(v) || len(t.site.DeclaredBy(stmt)) != 1 {
			w.fix.Fail()
			return
		}
		w.fix.Delete(stmt)
	}
}

// signature renames the copy, adds the loaded rows to its parameters, and removes those that it no
// longer needs. It returns which they were.
func (w *writer) signature(t *twin, name string, loaded []edit.Variable) (dropped []bool) {
	var params []string
	for _, field := range t.Decl.Type.Params.List {
		var kept []string
		if len(field.Names) == 0 {
			kept, dropped = []string{"_"}, append(dropped, false)
		}
		for _, id := range field.Names {
			v := t.site.Var(id)
			drop := t.isSpent(v) && t.movesAhead(v) && w.canOmit(t, t.Call.Args[len(dropped)])
			if dropped = append(dropped, drop); !drop {
				kept = append(kept, id.Name)
			}
		}
		if len(kept) > 0 {
			params = append(params, strings.Join(kept, ", ")+" "+w.fix.Text(field.Type))
		}
	}
	for _, v := range loaded {
		params = append(params, v.Name+" "+v.Type)
	}
	w.fix.Replace(t.Decl.Name.Pos(), t.Decl.Type.Params.End(), name+"("+strings.Join(params, ", ")+")")
	return dropped
}

// canOmit reports whether a call loses nothing with an argument that is evaluated before the loop.
func (w *writer) canOmit(t *twin, arg ast.Expr) bool {
	return !t.site.Varies(arg) && w.fix.Comments(t.Call.Lparen, t.Call.Rparen) == ""
}

// call edits as little as it can, since the arguments may hold calls that other fixes edit.
func (w *writer) call(t *twin, name string, dropped []bool, loaded []edit.Variable) {
	call := t.Call
	fun := call.Fun
	if method, ok := fun.(*ast.SelectorExpr); ok {
		fun = method.Sel
	}
	w.fix.Replace(fun.Pos(), fun.End(), name)

	var added []string
	from, to, kept := call.Lparen+1, call.Rparen, len(dropped)
	for kept > 0 && dropped[kept-1] {
		kept--
	}
	if kept > 0 {
		added, from, to = []string{""}, call.Args[kept-1].End(), call.Args[len(call.Args)-1].End()
	}
	for i := range kept {
		if dropped[i] {
			w.fix.Replace(call.Args[i].Pos(), call.Args[i+1].Pos(), "")
		}
	}
	for _, v := range loaded {
		added = append(added, v.Name)
	}
	w.fix.Replace(from, to, strings.Join(added, ", "))
}
