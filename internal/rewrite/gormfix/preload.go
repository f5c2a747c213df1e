package gormfix

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/eager"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// preload adds Preload("Dogs") to the query that loaded the parents.
var preload = eager.Library{IsRead: isRead, ReadAt: readPreloadable, CanLoad: canPreload, Spell: spellPreload}

func readPreloadable(site *plan.Site) *eager.Read {
	r := newRead(site)
	if r.generic != nil || r.isJinzhu || !r.finisher.is("Find") || !r.hasOnly("Model", "Where", "Association") {
		return nil
	}
	if r.checkChain() != nil || r.readFinisher() != nil || r.allocates || r.readModel() != nil || r.readSteps() != nil {
		return nil
	}
	holder, a := r.findAssociation()
	switch {
	case a == nil, !types.Identical(model.Deref(a.Var.Type()), r.value):
		return nil
	case isBasic(model.Deref(a.OwnKey.Var.Type()), types.IsString): // Preload would match strings in Go
		return nil
	case a.Target.HasHook(model.FindHooks):
		return nil
	}
	parent := model.GORM(site.Info.TypeOf(holder))
	read := &eager.Read{Site: site, Holder: holder, Field: a.Var, Key: a.OwnKey.Var, Loaded: a.Path, Dest: r.dest}
	read.IsShared = a.Kind == model.BelongsTo || a.Kind == model.ManyToMany || !parent.IsUnique(parent.Column(a.OwnKey.Column))
	read.Assumes = []string{eager.FewParents, "no query callback needs a query for each parent", "no key is 0"} // Preload skips it, Where does not
	if a.Kind == model.HasOne {
		read.Assumes = append(read.Assumes, "a has-one has at most one row") // Preload keeps the last, the loop the first
	}
	return read
}

// findAssociation returns the association that the read gives whole, and the parent that has it.
func (r *read) findAssociation() (holder ast.Expr, _ *model.Association) {
	conditions := len(r.named("Where")) + min(len(r.inline), 1)
	if r.association != nil {
		if parent := r.first("Model").Args[0]; conditions == 0 && literalOf(parent) == nil {
			return ast.Unparen(cmp.Or(plan.AddressOf(parent), parent)), r.association
		}
		return nil, nil
	}
	key, isField := r.key.(*ast.SelectorExpr)
	hasOtherTerms := r.keyText != "" && verbatim(strings.TrimSuffix(strings.TrimSpace(r.keyText), " IN ?")) != r.column.sql
	if !isField || conditions != 1 || hasOtherTerms || r.example != nil || r.model == nil {
		return nil, nil
	}
	parent := model.GORM(r.site.Info.TypeOf(key.X))
	if parent == nil {
		return nil, nil
	}
	for _, f := range parent.Related {
		a := parent.Association(f.Var.Name())
		if a == nil || a.Kind == model.ManyToMany || a.Polymorphic {
			continue
		}
		if a.OwnKey.Var == r.site.Var(key.Sel) && a.Target.Type == r.model.Type && a.TargetKey.Column == r.column.name {
			return key.X, a
		}
	}
	return nil, nil
}

// canPreload minds that Select could leave out the key, a join repeat a parent, and Unscoped spread to the children.
func canPreload(root []ormfix.Link, r *eager.Read) bool {
	c, parent := chainOf(r.Index, root[len(root)-1].CallExpr), model.GORM(r.Info.TypeOf(r.Holder))
	if c.generic != nil || !c.finisher.is("Find") || !c.hasOnly("Model", "Where", "Not", "Or", "Order", "Limit", "Offset", "Preload") {
		return false
	}
	isOtherModel := func(s step) bool { return !types.Identical(model.Deref(r.Info.TypeOf(s.Args[0])), parent.Type) }
	mayLoadIt := func(s step) bool {
		path, _ := stringValue(r.Index, s.Args[0])
		first, _, _ := strings.Cut(path, ".")
		return !token.IsIdentifier(first) || first == r.Field.Name()
	}
	return !parent.HasHook(model.FindHooks) && !mayCarryConditions(r.Index, c.handle) &&
		!slices.ContainsFunc(c.named("Model"), isOtherModel) && !slices.ContainsFunc(c.named("Preload"), mayLoadIt)
}

func spellPreload(_ *edit.Fix, r *eager.Read, _, below []string) []string {
	if len(below) > 0 { // their paths pass through this one
		return below
	}
	return []string{ormfix.Call("Preload", strconv.Quote(r.Path))}
}

func elementOf(list types.Type) types.Type {
	if list, ok := list.Underlying().(*types.Slice); ok {
		return list.Elem()
	}
	return list
}
