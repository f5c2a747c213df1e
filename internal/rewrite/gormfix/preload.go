package gormfix

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A fetchPlan moves reads of associations into the query of their parents.
type fetchPlan struct {
	parent *chain
	reads  []*eager // from the outermost loop inwards
	paths  []string // for Preload
	joins  bool     // the one path is joined
	hollow bool     // the outermost loop has nothing left to do
}

// preload gives no refusal: where it does not apply, the leaf is tried. The fix for an inner loop
// repeats the edits of the outer one's, so that either applies alone.
func preload(request *emit.Request) (func(*edit.Fix) string, *guard.Refusal) {
	site := request.Site
	if request.Rule == "invariant" || !isRead(site.Index, site.Call) || site.NoGoto() != nil {
		return nil, nil
	}
	p := &fetchPlan{}
	for e := eagerAt(site, site.Loop.Stmt, site.Call); e != nil; e = e.outer() {
		p.reads = slices.Insert(p.reads, 0, e)
	}
	if len(p.reads) == 0 || !p.findParent() || !p.readPaths() || p.isExposed() {
		return nil, nil
	}
	return p.write, nil
}

func (p *fetchPlan) findParent() bool {
	top := p.reads[0]
	site := top.site
	p.parent = top.level.filler()
	parents := p.parentModel()
	// Select could leave out the key, a join repeat a parent, and Unscoped spreads to the children.
	return p.parent != nil && parents != nil && !parents.HasHook(model.FindHooks) &&
		p.parent.hasOnly("Model", "Where", "Not", "Or", "Order", "Limit", "Offset", "Preload") &&
		!mayCarryConditions(site.Index, p.parent.handle) &&
		!slices.ContainsFunc(p.parent.named("Model"), func(s step) bool {
			return !types.Identical(model.Deref(site.Info.TypeOf(s.Args[0])), parents.Type)
		}) &&
		!slices.ContainsFunc(p.reads, func(e *eager) bool { return !sameSession(e.chain, p.parent) }) &&
		!site.MayWrite(p.parent.finisher.Pos(), site.Func.End())
}

func (p *fetchPlan) parentModel() *model.Model {
	top := p.reads[0]
	return model.GORM(elementOf(top.site.Info.TypeOf(top.level.list)))
}

// sameSession reports whether two chains have one handle and one context, which a callback may read.
func sameSession(a, b *chain) bool {
	return sameText(a.handle, b.handle) &&
		slices.EqualFunc(a.named("WithContext"), b.named("WithContext"), func(x, y step) bool { return sameText(x.Args[0], y.Args[0]) })
}

func (p *fetchPlan) readPaths() bool {
	top := p.reads[0]
	site := top.site
	p.paths = hollow(site, top.level.loop, "")
	if p.hollow = p.paths != nil; !p.hollow {
		var names []string
		for _, e := range p.reads {
			names = append(names, e.loads.Var.Name())
			p.paths = append(p.paths, strings.Join(names, "."))
		}
	}
	// An inner fix must agree with the outer one on Joins or Preload, and a to-one has no inner loop.
	p.joins = len(p.paths) == 1 && p.canJoin(top.loads)
	for i, e := range p.reads {
		// Under a row that several parents have, all that is loaded is shared.
		if e.sharesMemory() && !p.joins || i < len(p.reads)-1 && e.loads.Kind == model.ManyToMany || e.isDisturbed() {
			return false
		}
	}
	return !slices.ContainsFunc(p.parent.named("Preload"), func(s step) bool {
		name, ok := stringValue(site.Index, s.Args[0])
		first, _, _ := strings.Cut(name, ".")
		return !ok || !token.IsIdentifier(first) || slices.Contains(p.paths, first)
	})
}

var sqlName = regexp.MustCompile(`[\w.]+`)

// canJoin reports whether Joins will do in place of Preload.
func (p *fetchPlan) canJoin(a *model.Association) bool {
	switch {
	case a.Kind != model.BelongsTo:
		return false
	case !a.Target.IsUnique(a.TargetKey): // a parent could be repeated
		return false
	case callbackRegistration(p.reads[0].site.Index) != nil: // Preload runs them for the target, Joins does not
		return false
	}
	return !p.namesColumnOf(a.Target)
}

// namesColumnOf reports whether the parent's conditions or order may name a column that the target has too.
func (p *fetchPlan) namesColumnOf(target *model.Model) bool {
	var texts []ast.Expr
	for _, s := range p.parent.named("Where", "Not", "Or", "Order") {
		texts = append(texts, s.Args[0])
	}
	if args := p.parent.finisher.Args; len(args) > 1 {
		texts = append(texts, args[1])
	}
	return slices.ContainsFunc(texts, func(e ast.Expr) bool {
		text, ok := stringValue(p.reads[0].site.Index, e)
		return !ok || slices.ContainsFunc(sqlName.FindAllString(text, -1), func(name string) bool {
			return slices.ContainsFunc(target.Columns, func(f *model.Field) bool { return strings.EqualFold(f.Column, name) })
		})
	})
}

// isExposed reports whether a parent may leave the function with more filled than before, or the
// removed code holds the last use of a name.
func (p *fetchPlan) isExposed() bool {
	site := p.reads[0].site
	if p.hollow {
		return orphans(site.Index, p.reads[0].level.loop, site.Func, p.parent.finisher)
	}
	filled := true
	for _, e := range slices.Backward(p.reads) {
		holder := e.filled()
		element := filled && holder != nil && sameText(holder, e.element)
		filled = filled && holder != nil && e.level.inList(holder)
		var kept []ast.Node
		if !e.inPlace {
			kept = []ast.Node{e.element, e.dest}
		}
		unread := !e.inPlace && len(site.Uses(site.Var(plan.AddressOf(e.dest)))) == 1
		if unread || e.level.escapes(element, filled) || orphans(site.Index, e.checked, site.Func, kept...) {
			return true
		}
	}
	return false
}

func (p *fetchPlan) write(fix *edit.Fix) string {
	method := "Preload"
	if p.joins {
		method = "Joins"
	}
	at := p.parent.finisher.name.Pos()
	for _, path := range p.paths {
		fix.Replace(at, at, fmt.Sprintf("%s(%q).", method, path))
	}
	if p.hollow {
		removeInto(fix, at, p.reads[0].level.loop)
	} else {
		for _, e := range p.reads {
			e.replace(fix, at)
		}
	}
	p.assume(fix)
	return fmt.Sprintf("Add %s(%q) to the parent query", method, p.paths[len(p.paths)-1])
}

// removeInto removes a statement, and gives its comments to the query that now does its work.
func removeInto(fix *edit.Fix, query token.Pos, stmt ast.Stmt) {
	fix.Annotate(query, fix.CommentsOn(stmt))
	fix.Remove(stmt)
}

// replace puts the loaded field in place of the query.
func (e *eager) replace(fix *edit.Fix, parent token.Pos) {
	if e.inPlace {
		removeInto(fix, parent, &ast.BadStmt{From: e.first.Pos(), To: e.last.End()})
		return
	}
	dest := plan.AddressOf(e.dest)
	name, field := fix.Text(dest), fix.Text(e.element)+e.loads.Path
	first, code := e.first, name+" = "+field
	before, _, _ := e.site.Siblings(e.first)
	declaration, _ := e.site.Declaration(e.site.Var(dest))
	switch {
	case !types.Identical(e.loads.Var.Type(), e.value):
		code = fmt.Sprintf("if %[2]s != nil {\n%[1]s = *%[2]s\n}", name, field)
	case len(before) > 0 && before[len(before)-1] == declaration && declaresOnly(e.site.Index, declaration) &&
		!orphans(e.site.Index, declaration, declaration):
		first, code = declaration, name+" := "+field
	}
	fix.Restate(first, e.last, fix.Comments(first.Pos(), e.last.End())+code)
}

// declaresOnly reports whether a statement declares one name.
func declaresOnly(x *plan.Index, stmt ast.Stmt) bool {
	names := 0
	for n := range ast.Preorder(stmt) {
		if id, ok := n.(*ast.Ident); ok && x.Info.Defs[id] != nil {
			names++
		}
	}
	assign, ok := stmt.(*ast.AssignStmt)
	return names == 1 && (!ok || len(assign.Lhs) == 1)
}
