package bunfix

import (
	"go/ast"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/eager"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// relation adds Relation("Dogs") to the query that loaded the parents. One to a single row would be a join,
// which may reorder them and make their columns ambiguous, so that is left to the Leaf.
var relation = eager.Library{IsRead: isRead, ReadAt: readRelation, CanLoad: canLoad, Spell: spellRelation}

func readRelation(site *plan.Site) *eager.Read {
	q, refusal := parse(site)
	if refusal != nil || !q.givesWholeList() {
		return nil
	}
	key, ok := ast.Unparen(q.Key).(*ast.SelectorExpr)
	if !ok || site.Info.Selections[key] == nil {
		return nil
	}
	parent := model.Bun(site.Info.TypeOf(key.X))
	if parent == nil || parent.HasHook(model.BunScanHooks) {
		return nil
	}
	a := q.findRelation(parent, site.Var(key.Sel))
	if a == nil {
		return nil
	}
	options := slices.DeleteFunc(slices.Concat(q.sources, q.order), func(link ormfix.Link) bool { return link == q.test.Link })
	if slices.ContainsFunc(options, func(link ormfix.Link) bool { return link.Name == "Relation" || len(link.Args) == 0 }) {
		return nil
	}
	return &eager.Read{Site: site, Holder: key.X, Field: a.Var, Key: a.OwnKey.Var, Loaded: "." + a.Var.Name(), Dest: q.Dest, Options: options,
		IsShared: !parent.IsUnique(a.OwnKey), Assumes: []string{eager.FewParents, "no query hook needs a query for each parent"}}
}

func (q *query) givesWholeList() bool {
	switch {
	case !q.IsList() || q.field == nil || len(q.columns) > 0 || q.Limit != "":
		return false
	case len(q.Assumes) > 0 || len(q.Own) > 0 || q.KeyKind() == bykeys.Text:
		return false
	}
	_, value := q.Declaration(q.DestVar())
	return value == nil && q.test.Before+q.test.After == "" // an empty list that is not nil would become nil
}

func (q *query) findRelation(parent *model.BunModel, key *types.Var) *model.Association {
	for _, field := range parent.Related {
		a := parent.Association(field.Var.Name())
		if a == nil || a.Polymorphic || a.Kind != model.HasMany || a.OwnKey.Var != key || a.TargetKey.Var != q.field.Var {
			continue
		}
		// bun matches the rows to their parents in Go, by type and value.
		sameKeys := types.Identical(model.Deref(key.Type()), model.Deref(a.TargetKey.Var.Type()))
		if sameKeys && types.Identical(field.Var.Type(), model.Deref(q.Info.TypeOf(q.Dest))) {
			return a
		}
	}
	return nil
}

// canLoad accepts a root that selects whole rows.
func canLoad(links []ormfix.Link, _ *eager.Read) bool {
	if len(links) < 3 || links[0].Name != "NewSelect" || links[1].Name != "Model" {
		return false
	}
	isOther := func(link ormfix.Link) bool {
		return !slices.Contains([]string{"Where", "WhereOr", "Order", "OrderExpr", "Limit", "Offset"}, link.Name)
	}
	finisher := links[len(links)-1]
	return finisher.Name == "Scan" && len(finisher.Args) == 1 && !slices.ContainsFunc(links[2:len(links)-1], isOther)
}

func spellRelation(fix *edit.Fix, r *eager.Read, options, below []string) []string {
	args := []string{strconv.Quote(r.Path)}
	if len(options) > 0 {
		builder := "*" + fix.Import(bunPath) + "SelectQuery"
		fix.NeedAt(r.Root, builder)
		args = append(args, "func(q "+builder+") "+builder+" {\nreturn q."+strings.Join(options, ".")+"\n}")
	}
	return append([]string{ormfix.Call("Relation", args...)}, below...)
}

// startsEmpty reports whether a field of the loop's element is as a query with no relations left it.
func (q *query) startsEmpty(field *ast.SelectorExpr) bool {
	list := q.Var(ormfix.ListOf(q.Site, field.X))
	source := ormfix.FillerOf(q.Site, list)
	if source == nil || !plan.Encloses(q.Parent(q.Loop.Anchor), source) || !canLoad(ormfix.Chain(q.Index, source), nil) {
		return false
	}
	touches := func(use *ast.Ident) bool {
		call, _ := q.Parent(use).(*ast.CallExpr)
		return source.End() < use.Pos() && use.Pos() < q.Loop.Stmt.Pos() && (call == nil || q.Builtin(call) != "len")
	}
	precedes := func(use *ast.Ident) bool { return plan.Within(q.Func, use.Pos()) && use.Pos() < field.Pos() }
	return !slices.ContainsFunc(q.Uses(list), touches) && !slices.ContainsFunc(q.Uses(q.Var(field.Sel)), precedes)
}
