package overfetch

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"

	"golang.org/x/tools/go/analysis"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/chain"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rule"
)

// A remover makes the fixes of one package, so that any of them compile together.
type remover struct {
	*rule.Pass
	uses    *uses
	removed map[*ast.Ident]bool // by earlier fixes
}

// uses holds what the fixes need to know of the whole package.
type uses struct {
	imports    map[*types.PkgName][]*ast.Ident
	intercepts []*types.Package // that declare an Intercept method which is called
}

func (r *remover) usesOf() *uses {
	if r.uses == nil {
		r.uses = &uses{imports: map[*types.PkgName][]*ast.Ident{}}
		for id, obj := range r.Info.Uses {
			if name, ok := obj.(*types.PkgName); ok {
				r.uses.imports[name] = append(r.uses.imports[name], id)
			} else if id.Name == "Intercept" {
				r.uses.intercepts = append(r.uses.intercepts, obj.Pkg())
			}
		}
	}
	return r.uses
}

func (r *remover) fix(q *query, load *chain.Load) (*analysis.SuggestedFix, *guard.Refusal) {
	if refusal := r.refusal(q, load); refusal != nil {
		return nil, refusal
	}
	doc := open(r.Package, load.Pos())
	if doc == nil {
		return nil, notEditable.Refuse("overfetch-file-uneditable", load.CallExpr)
	}
	title := "Remove the unused " + load.Name.Name
	edit, ok := q.removal(doc, load)
	if kept := q.kept(load); len(kept) > 0 && !q.isCovered(load) {
		args := strconv.Quote(chain.Label(kept))
		if q.Generic != nil && load.Outer == nil {
			args += ", nil"
		}
		title, ok = "Load only "+chain.Label(kept), true
		edit = analysis.TextEdit{Pos: load.Lparen + 1, End: load.Rparen, NewText: []byte(args)}
	}
	if !ok {
		return nil, notRemovable.Refuse("overfetch-call-not-removable", load.CallExpr)
	}
	gone := namesIn(q.Func.Decl, edit)
	imports, unused := r.orphans(q.Func, doc, gone)
	if unused != nil {
		return nil, leavesUnused.Refuse("overfetch-leaves-unused", unused)
	}
	var edits []analysis.TextEdit
	for _, e := range append(imports, edit) {
		if e, ok = doc.formatted(e); !ok {
			return nil, notRemovable.Refuse("overfetch-breaks-syntax", load.CallExpr)
		}
		edits = append(edits, e)
	}
	if r.removed == nil {
		r.removed = map[*ast.Ident]bool{}
	}
	for _, id := range gone {
		r.removed[id] = true
	}
	return &analysis.SuggestedFix{Message: title, TextEdits: edits}, nil
}

// removal returns the edit that takes a call out of its chain.
func (q *query) removal(doc *document, load *chain.Load) (analysis.TextEdit, bool) {
	info := q.Func.Info
	ownText := analysis.TextEdit{Pos: load.Receiver.End(), End: load.End()}
	keepsComments := !doc.hasComment(load.Receiver.End(), load.Name.Pos())
	sameType := types.Identical(info.TypeOf(load.Receiver), info.TypeOf(load.CallExpr))
	_, isAlone := ast.Unparen(load.Receiver).(*ast.CallExpr)
	isAlone = !isAlone

	switch parent := q.Func.Parent(load.CallExpr).(type) {
	case *ast.SelectorExpr:
		method, _, _ := types.LookupFieldOrMethod(info.TypeOf(load.Receiver), true, nil, parent.Sel.Name)
		switch {
		case method == nil || parent.X != load.CallExpr:
			return ownText, false
		case doc.line(load.End()) == doc.line(parent.Sel.Pos()):
			return analysis.TextEdit{Pos: load.Name.Pos(), End: parent.Sel.Pos()}, true
		case doc.line(load.Receiver.End()) < doc.line(load.Name.Pos()):
			return doc.lines(load.Name.Pos(), load.End()), true
		}
		return ownText, keepsComments
	case *ast.ExprStmt:
		if isAlone {
			return q.deletion(doc, parent)
		}
	case *ast.AssignStmt:
		if v := q.Func.Local(load.Receiver); len(parent.Lhs) == 1 && v != nil && v == q.Func.Local(parent.Lhs[0]) {
			edit, ok := q.deletion(doc, parent)
			return edit, ok && !q.buildsInPlace()
		}
	}
	return ownText, keepsComments && sameType && !q.buildsInPlace()
}

// buildsInPlace reports whether GORM is called for its effect on a variable, which it has only
// because some earlier call made a statement of the handle.
func (q *query) buildsInPlace() bool {
	if q.Library != catalog.GORM {
		return false
	}
	for n := range ast.Preorder(q.Func.Decl) {
		if stmt, ok := n.(*ast.ExprStmt); ok && slices.ContainsFunc(q.Links, func(l chain.Link) bool { return l.CallExpr == stmt.X }) {
			return true
		}
	}
	return false
}

// deletion removes a statement, or the option function that holds nothing else.
func (q *query) deletion(doc *document, stmt ast.Stmt) (analysis.TextEdit, bool) {
	block, ok := q.Func.Parent(stmt).(*ast.BlockStmt)
	if ok && len(block.List) > 1 {
		return doc.lines(stmt.Pos(), stmt.End()), doc.standsAlone(stmt)
	}
	if option, ok := q.Func.Parent(q.Func.Parent(stmt)).(*ast.FuncLit); ok && q.Library == catalog.Ent {
		if call, ok := q.Func.Parent(option).(*ast.CallExpr); ok && len(call.Args) == 1 {
			return analysis.TextEdit{Pos: call.Lparen + 1, End: call.Rparen}, true
		}
	}
	return analysis.TextEdit{}, false
}

func namesIn(root ast.Node, edit analysis.TextEdit) (names []*ast.Ident) {
	ast.Inspect(root, func(n ast.Node) bool {
		if n == nil || n.End() <= edit.Pos || n.Pos() >= edit.End {
			return false
		}
		if id, ok := n.(*ast.Ident); ok {
			names = append(names, id)
		}
		return true
	})
	return names
}

// orphans returns the edits that remove the imports which only the given names use. Or it returns
// the name of a variable that would be left unused, or of an import that it cannot remove.
func (r *remover) orphans(f *chain.Func, doc *document, gone []*ast.Ident) (edits []analysis.TextEdit, unused *ast.Ident) {
	isGone := func(id *ast.Ident) bool { return slices.Contains(gone, id) }
	stays := func(id *ast.Ident) bool {
		_, assigned := f.Assigned(id)
		return !isGone(id) && !r.removed[id] && !assigned && r.Info.Uses[id] != nil
	}
	var dropped []*types.PkgName
	for _, id := range gone {
		switch obj := r.Info.Uses[id].(type) {
		case nil:
		case *types.PkgName:
			if uses := r.usesOf().imports[obj]; !slices.ContainsFunc(uses, stays) && !slices.Contains(dropped, obj) {
				edit, ok := doc.withoutImport(r.Info, obj)
				if !ok || slices.ContainsFunc(uses, func(use *ast.Ident) bool { return r.removed[use] }) || r.hasLoopFindings(doc.file) {
					return nil, id
				}
				edits, dropped = append(edits, edit), append(dropped, obj)
			}
		default:
			if v := f.Local(id); v != nil {
				mentions := f.Mentions(v)
				if _, isParam := f.Parent(mentions[0]).(*ast.Field); !isParam && !isGone(mentions[0]) && !slices.ContainsFunc(mentions, stays) {
					return nil, id
				}
			} else if sel, _ := f.Parent(id).(*ast.SelectorExpr); isDotImported(obj, r.Types) && (sel == nil || sel.Sel != id) {
				return nil, id
			}
		}
	}
	slices.SortFunc(edits, func(a, b analysis.TextEdit) int { return int(a.Pos - b.Pos) })
	return edits, nil
}

func isDotImported(obj types.Object, into *types.Package) bool {
	return obj.Pkg() != nil && obj.Pkg() != into && obj.Parent() == obj.Pkg().Scope()
}

// hasLoopFindings reports whether another rule's fix may count on the file's imports.
func (r *remover) hasLoopFindings(file *ast.File) bool {
	holds := func(pos token.Pos) bool { return file.FileStart <= pos && pos < file.FileEnd }
	return slices.ContainsFunc(r.Sites(), func(site rule.Site) bool { return holds(site.Around().Pos()) })
}
