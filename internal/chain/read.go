package chain

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/source"
)

// Reads returns the package's reads in the order of the text. It walks only the functions that hold one.
func Reads(pkg *source.Package) []*Chain {
	return ReadsWhere(pkg, func(*ast.SelectorExpr) bool { return true })
}

// ReadsWhere is Reads for the finishers that pass a test, which comes before any walk.
func ReadsWhere(pkg *source.Package, test func(finisher *ast.SelectorExpr) bool) []*Chain {
	var chains []*Chain
	funcs := NewFuncs(pkg)
	for sel, selection := range pkg.Info.Selections {
		if selection.Kind() != types.MethodVal || !isFinisher(sel.Sel.Name) || !test(sel) {
			continue
		}
		known := match(selection)
		if !known.Role.Sends() || !isORM(known.Library) || known.Role == catalog.Write {
			continue
		}
		f := funcs.At(sel.Pos())
		if f == nil {
			continue
		}
		if call, ok := f.Parent(sel).(*ast.CallExpr); ok && ast.Unparen(call.Fun) == sel {
			chains = append(chains, read(f, known.Library, Link{CallExpr: call, Name: sel.Sel, Receiver: sel.X}))
		}
	}
	slices.SortFunc(chains, func(a, b *Chain) int { return cmp.Compare(a.Finisher.Name.Pos(), b.Finisher.Name.Pos()) })
	return chains
}

func isFinisher(name string) bool {
	switch name {
	case "Find", "FindInBatches", "FindAndCount", "First", "FirstX", "FirstOrInit", "Take", "Last", "Get", "Related",
		"Scan", "ScanX", "ScanAndCount", "Count", "CountX", "Pluck", "Rows", "Iterate", "All", "AllX", "Only", "OnlyX":
		return true
	}
	return false
}

func isORM(library *catalog.Library) bool {
	return library == catalog.GORM || library == catalog.JinzhuGORM || library == catalog.Bun || library == catalog.Xorm || library == catalog.Ent
}

func match(selection *types.Selection) catalog.Call {
	return catalog.Match(catalog.Callee{Func: selection.Obj().(*types.Func), Receiver: selection.Recv()})
}

// maxMentions bounds the work for a variable that serves very many queries.
const maxMentions = 200

type reader struct {
	*Chain
	followed map[*types.Var]bool
}

func read(f *Func, library *catalog.Library, finisher Link) *Chain {
	r := reader{&Chain{Library: library, Func: f, Finisher: finisher}, map[*types.Var]bool{}}
	r.Links = r.linksTo(finisher.Receiver)
	if named := catalog.Named(f.Info.TypeOf(finisher.Receiver)); library == catalog.GORM && named != nil && named.TypeArgs().Len() == 1 {
		r.Generic = named.TypeArgs().At(0)
	}
	return r.Chain
}

// link reads e as the call of one of the library's builders.
func (r reader) link(e ast.Node) (Link, bool) {
	call, ok := e.(*ast.CallExpr)
	if !ok {
		return Link{}, false
	}
	sel, _ := ast.Unparen(call.Fun).(*ast.SelectorExpr)
	selection := r.Func.Info.Selections[sel]
	if selection == nil || selection.Kind() != types.MethodVal || selection.Obj().Pkg() == nil {
		return Link{}, false
	}
	known := match(selection)
	ours := known.Library == r.Library || catalog.Owner(selection.Obj().Pkg().Path()) == r.Library
	// GORM goes on after Count, with all that was built before.
	return Link{CallExpr: call, Name: sel.Sel, Receiver: sel.X}, ours && (!known.Role.Sends() || sel.Sel.Name == "Count" && r.Library != catalog.Ent)
}

// inline returns the links of one expression, and what the first is called on.
func (r reader) inline(e ast.Expr) (links []Link, root ast.Expr) {
	root = ast.Unparen(e)
	for l, ok := r.link(root); ok; l, ok = r.link(root) {
		links, root = append(links, l), ast.Unparen(l.Receiver)
	}
	slices.Reverse(links)
	if call, ok := root.(*ast.CallExpr); ok && len(call.Args) > 0 && r.Library == catalog.GORM {
		if fn := typeutil.StaticCallee(r.Func.Info, call); fn != nil && fn.Name() == "G" && catalog.Owner(fn.Pkg().Path()) == r.Library {
			before, handle := r.inline(call.Args[0])
			return append(before, links...), handle
		}
	}
	return links, root
}

func (r reader) linksTo(e ast.Expr) []Link {
	links, root := r.inline(e)
	r.Handle = root
	// A new query takes nothing from the statements that use the same handle.
	if len(links) > 0 && (links[0].Is("NewSelect", "NewRaw", "NewSession") || links[0].Is("Query") && r.Library == catalog.Ent) {
		return links
	}
	if v := r.Func.Local(root); v != nil && !r.followed[v] {
		r.followed[v] = true
		return append(r.heldIn(v, root), links...)
	}
	return links
}

// heldIn returns the links that a variable has gathered when it is used at some place.
func (r reader) heldIn(v *types.Var, use ast.Expr) (links []Link) {
	mentions := r.Func.Mentions(v)
	if len(mentions) > maxMentions {
		r.Open = true
		return nil
	}
	counted, reused, handedOn := false, false, false
	for _, id := range mentions {
		_, isParam := r.Func.Parent(id).(*ast.Field)
		value, assigned := r.Func.Assigned(id)
		switch {
		case id == use || isParam:
		case assigned && value != nil && value.End() <= use.Pos():
			links = r.assign(v, links, value, use)
		case assigned:
		default:
			added, last := r.calledOn(id)
			switch parent := r.Func.Parent(last).(type) {
			case *ast.ExprStmt:
				if parent.End() <= use.Pos() && r.changesInPlace(v, links) {
					links = append(links, r.marked(added, last, use)...)
				}
				counted = counted || slices.ContainsFunc(added, func(l Link) bool { return l.Is("Count") })
			case *ast.SelectorExpr:
				name := parent.Sel.Name
				counts := name == "Count" || name == "CountX" || name == "Error" && len(added) > 0 && added[len(added)-1].Is("Count")
				counted, reused = counted || counts, reused || !counts
			default:
				if !r.isAssignedTo(last, v) {
					reused, handedOn = true, handedOn || id.Pos() < use.Pos()
				}
			}
		}
	}
	r.Open = r.Open || handedOn && len(links) > 0
	for i := range links {
		links[i].Reused = links[i].Reused || reused
		links[i].Shared = links[i].Shared || reused || counted
	}
	return links
}

// assign returns the links of a variable after it is given a value.
func (r reader) assign(v *types.Var, links []Link, value, use ast.Expr) []Link {
	added, root := r.inline(value)
	switch {
	case r.Func.Local(root) == v:
		return append(links, r.marked(added, value, use)...)
	case r.precedes(value, use):
		// q = filter(q) may keep what q had.
		if call, ok := root.(*ast.CallExpr); ok && slices.ContainsFunc(call.Args, func(arg ast.Expr) bool { return r.Func.Local(arg) == v }) {
			r.Open = true
			return append(links, added...)
		}
		return r.linksTo(value)
	}
	r.Open = true
	for i := range links {
		links[i].Conditional = true
	}
	return links
}

// changesInPlace reports whether a builder whose result is dropped still changes the variable's query.
func (r reader) changesInPlace(v *types.Var, links []Link) bool {
	switch r.Library {
	case catalog.JinzhuGORM:
		return false
	case catalog.GORM:
		named := catalog.Named(v.Type())
		return named != nil && named.TypeArgs().Len() == 0 && len(links) > 0 && !links[len(links)-1].Is("Session", "WithContext", "Debug", "Begin")
	case catalog.Xorm:
		named := catalog.Named(v.Type())
		return named != nil && named.Obj().Name() == "Session"
	}
	return true
}

// calledOn returns the links that start at a mention, and the expression that they make.
func (r reader) calledOn(id *ast.Ident) (links []Link, last ast.Expr) {
	for last = id; ; {
		l, ok := r.link(r.Func.Parent(r.Func.Parent(last)))
		if !ok || ast.Unparen(l.Receiver) != last {
			return links, last
		}
		links, last = append(links, l), l.CallExpr
	}
}

func (r reader) isAssignedTo(value ast.Expr, v *types.Var) bool {
	stmt, ok := r.Func.Parent(value).(*ast.AssignStmt)
	return ok && len(stmt.Lhs) == 1 && r.Func.Local(stmt.Lhs[0]) == v
}

func (r reader) marked(links []Link, at, use ast.Node) []Link {
	conditional := !r.precedes(at, use)
	for i := range links {
		links[i].Conditional = conditional
	}
	return links
}

// precedes reports whether an earlier node has run whenever a later one does.
func (r reader) precedes(earlier, later ast.Node) bool {
	for n := earlier; n != nil; n = r.Func.Parent(n) {
		switch n.(type) {
		case *ast.BlockStmt, *ast.CaseClause, *ast.CommClause:
			return holds(n, later.Pos())
		}
	}
	return false
}
