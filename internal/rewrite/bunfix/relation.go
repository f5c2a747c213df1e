package bunfix

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A relationRead is a query that gives what a relation of the loop's element would hold.
type relationRead struct {
	*query
	relation *model.Association
	parent   *model.BunModel
	holder   ast.Expr
	options  []ormfix.Link // the other conditions, and the order
	source   *ast.CallExpr // the query that filled the holder's list
	code     statements
}

// A fetchPlan is a query of the function with the reads of relations below it. Every finding in it
// gets the edits of the whole plan, which hosts apply once, so that nested relations do not clash.
type fetchPlan struct {
	*plan.Site
	root  []ormfix.Link
	reads map[*ast.CallExpr][]*relationRead // by source
}

// relation adds Relation("Dogs") to the query that loaded the parents, and reads Dogs in the loop.
func relation(request *emit.Request) (func(*edit.Fix) string, *guard.Refusal) {
	site := request.Site
	if request.Rule == "invariant" || readRelation(site) == nil {
		return nil, nil
	}
	p, sources := fetchPlan{Site: site, reads: map[*ast.CallExpr][]*relationRead{}}, map[*ast.CallExpr]*ast.CallExpr{}
	for n := range ast.Preorder(site.Func) {
		call, ok := n.(*ast.CallExpr)
		if !ok || !isRead(site.Index, call) {
			continue
		}
		read := readRelation(ormfix.SiteOf(site, call))
		// A join below the root could make the columns of its parent's options ambiguous.
		if read != nil && !slices.ContainsFunc(p.reads[read.source], read.clashes) && (read.IsList() || sources[read.source] == nil) {
			p.reads[read.source], sources[call] = append(p.reads[read.source], read), read.source
		}
	}
	root := site.Call
	for sources[root] != nil {
		root = sources[root]
	}
	if p.root = ormfix.Chain(site.Index, root); root == site.Call || !p.canLoad(root) || leavesUnused(site, p.below(root)) {
		return nil, nil
	}
	return func(fix *edit.Fix) string {
		p.qualifyOrder(fix, root)
		ormfix.ExtendChain(site, fix, p.root[2], p.load(fix, root, ""))
		p.assume(fix, root)
		return "Load the relations with their parents"
	}, nil
}

// assume names what the relations below a query rest on.
func (p fetchPlan) assume(fix *edit.Fix, root *ast.CallExpr) {
	ormfix.AssumeEager(fix)
	fix.Assume("no query hook needs a query for each parent")
	for _, r := range p.below(root) {
		if r.IsList() {
			fix.Assume(ormfix.FewParents)
			continue
		}
		fix.Assume("the join may reorder parents that ORDER BY does not tell apart")
		if ormfix.Find(p.root, "Where", "WhereOr", "OrderExpr") != nil {
			fix.Assume("no column that the joined model omits makes a name ambiguous")
		}
	}
}

func readRelation(site *plan.Site) *relationRead {
	if site == nil || !isRead(site.Index, site.Call) {
		return nil
	}
	q, refusal := parse(site)
	if refusal != nil || len(q.Assumes) > 0 || q.field == nil || len(q.columns) > 0 || q.Limit != "" || q.KeyKind() == bykeys.Text {
		return nil
	}
	key := ast.Unparen(q.Key)
	if star, ok := key.(*ast.StarExpr); ok {
		key = star.X
	}
	sel, ok := key.(*ast.SelectorExpr)
	if !ok || site.Info.Selections[sel] == nil {
		return nil
	}
	r := &relationRead{query: q, holder: sel.X, parent: model.Bun(site.Info.TypeOf(sel.X))}
	if r.parent == nil || r.parent.HasHook(model.BunScanHooks) || ormfix.SetsField(site, site.Var(sel.Sel)) {
		return nil
	}
	if !r.findRelation(site.Var(sel.Sel)) || !r.readOptions() || !r.findSource() || !r.readStatements() {
		return nil
	}
	return r
}

func (r *relationRead) findRelation(key *types.Var) bool {
	filled := model.Deref(r.Info.TypeOf(r.Dest))
	for _, field := range r.parent.Related {
		a := r.parent.Association(field.Var.Name())
		if a == nil || a.Polymorphic || a.Kind == model.ManyToMany || a.OwnKey.Var != key || a.TargetKey.Var != r.field.Var {
			continue
		}
		// A join on a column that is not unique would repeat parents.
		toOne := !a.ToMany() && r.model.IsUnique(r.field) && types.Identical(field.Var.Type(), r.Info.TypeOf(r.Dest))
		// bun matches the rows of a has-many to their parents in Go, by type and value.
		sameKeys := types.Identical(model.Deref(a.OwnKey.Var.Type()), model.Deref(a.TargetKey.Var.Type()))
		if toOne || a.ToMany() && sameKeys && types.Identical(field.Var.Type(), filled) {
			r.relation = a
			return true
		}
	}
	return false
}

func (r *relationRead) readOptions() bool {
	if r.test != nil && r.test.Before+r.test.After != "" {
		return false
	}
	for _, link := range slices.Concat(r.sources, r.order) {
		if r.test != nil && link.CallExpr == r.test.Link.CallExpr {
			continue
		}
		if r.options = append(r.options, link); len(link.Args) == 0 || !r.IsConstant(link) {
			return false
		}
	}
	return r.IsList() || len(r.options) == 0
}

// sourceOf returns the query that fills a list, if that starts empty and only Model(&list) sets it.
func sourceOf(site *plan.Site, list *types.Var) (source *ast.CallExpr) {
	if list == nil || list.Kind() != types.LocalVar || ormfix.ReplacesElements(site, list) {
		return nil
	}
	sets := slices.DeleteFunc(slices.Clone(site.Uses(list)), func(use *ast.Ident) bool { return !ormfix.IsSet(site.Index, use) })
	stmt, value := site.Declaration(list)
	if len(sets) != 1 || stmt == nil || value != nil && !isEmptyList(site, value) {
		return nil
	}
	for n := site.Parent(sets[0]); plan.Is[ast.Expr](n); n = site.Parent(n) {
		source, _ = n.(*ast.CallExpr)
	}
	if source == nil || !isRead(site.Index, source) {
		return nil
	}
	links := ormfix.Chain(site.Index, source)
	if len(links) < 3 || links[0].Name != "NewSelect" || links[1].Name != "Model" ||
		plan.AddressOf(links[1].Args[0]) != sets[0] || links[len(links)-1].Name != "Scan" || len(source.Args) != 1 {
		return nil
	}
	return source
}

// findSource wants the holder's list to come from the same handle, under the same context.
func (r *relationRead) findSource() bool {
	r.source = sourceOf(r.Site, r.Var(ormfix.ListOf(r.Site, r.holder)))
	if r.source == nil || !r.HasContextOf(r.source) {
		return false
	}
	return r.isSame(ormfix.Chain(r.Index, r.source)[0].Receiver, r.start.Receiver) && ormfix.Undisturbed(r.Site, r.source)
}

// isSame reports whether two expressions name one variable, or one field of it, which the function leaves alone.
func (r *relationRead) isSame(earlier, later ast.Expr) bool {
	if a, ok := earlier.(*ast.SelectorExpr); ok {
		b, ok := later.(*ast.SelectorExpr)
		return ok && r.Var(a.Sel) != nil && r.Var(a.Sel) == r.Var(b.Sel) && !ormfix.SetsField(r.Site, r.Var(a.Sel)) && (!r.Var(a.Sel).IsField() || r.isSame(a.X, b.X))
	}
	v := r.Var(earlier)
	return v != nil && v == r.Var(later) && !slices.ContainsFunc(r.Uses(v), func(use *ast.Ident) bool {
		return use.Pos() > earlier.Pos() && plan.Within(r.Func, use.Pos()) && ormfix.IsSet(r.Index, use)
	})
}

func (r *relationRead) clashes(other *relationRead) bool { return r.relation.Var == other.relation.Var }

func (p fetchPlan) below(source *ast.CallExpr) []*relationRead {
	var all []*relationRead
	for _, read := range p.reads[source] {
		all = slices.Concat(all, []*relationRead{read}, p.below(read.Call))
	}
	return all
}

var (
	identifier = regexp.MustCompile(`[.?]?\b\w+\b\.?`)
	sortTerm   = regexp.MustCompile(`(?i)^\w+( asc| desc)?$`)
)

// canLoad accepts a root that selects whole rows, is no query for each element itself, and whose
// columns stay unambiguous beside those of the tables that are joined.
func (p fetchPlan) canLoad(root *ast.CallExpr) bool {
	if ormfix.SiteOf(p.Site, root) != nil {
		return false
	}
	for _, link := range p.root[2 : len(p.root)-1] {
		if !slices.Contains([]string{"Where", "WhereOr", "Order", "OrderExpr", "Limit", "Offset"}, link.Name) {
			return false
		}
	}
	for _, read := range p.reads[root] {
		if !read.IsList() && (model.BunName(read.relation.Var.Name()) == read.parent.Alias || slices.ContainsFunc(p.root[2:len(p.root)-1], read.confuses)) {
			return false
		}
	}
	return true
}

// confuses reports whether a call may name, without its table, a column that the joined table has too.
func (r *relationRead) confuses(link ormfix.Link) bool {
	for i, arg := range link.Args {
		text, isText := ormfix.String(r.Index, arg)
		switch {
		case link.Name == "Limit" || link.Name == "Offset":
		case i > 0 && link.Name != "Order":
			if _, plain := r.Info.TypeOf(arg).(*types.Basic); !plain {
				return true
			}
		case link.Name == "Order" && plan.Is[*ast.BasicLit](arg) && sortTerm.MatchString(text): // it will be qualified
		case !isText || slices.ContainsFunc(identifier.FindAllString(text, -1), r.hasColumn):
			return true
		}
	}
	return false
}

// hasColumn ignores case, as MySQL and SQLite do.
func (r *relationRead) hasColumn(name string) bool {
	return slices.ContainsFunc(r.model.Columns, func(f *model.Field) bool { return strings.EqualFold(f.Column, name) })
}

// qualifyOrder puts the parent's alias before the columns of Order, if a table is joined.
func (p fetchPlan) qualifyOrder(fix *edit.Fix, root *ast.CallExpr) {
	joined := slices.IndexFunc(p.reads[root], func(r *relationRead) bool { return !r.IsList() })
	for _, link := range p.root {
		for _, arg := range link.Args {
			if text, _ := ormfix.String(p.Index, arg); joined >= 0 && link.Name == "Order" && plan.Is[*ast.BasicLit](arg) && sortTerm.MatchString(text) {
				fix.Replace(arg.Pos(), arg.End(), strconv.Quote(p.reads[root][joined].parent.Alias+"."+text))
			}
		}
	}
}

// load rewrites the reads below a query, and returns the calls that load their relations.
func (p fetchPlan) load(fix *edit.Fix, source *ast.CallExpr, prefix string) []string {
	var calls []string
	for _, r := range p.reads[source] {
		r.rewrite(fix)
		name := prefix + r.relation.Var.Name()
		args := []string{strconv.Quote(name)}
		if len(r.options) > 0 {
			var options []string
			for _, link := range r.options {
				options = append(options, ormfix.Verbatim(fix, link, p.root[0].Pos()))
			}
			builder := fix.Import(bunPath) + "SelectQuery"
			fix.NeedAt(p.root[0].Pos(), builder)
			args = append(args, "func(q *"+builder+") *"+builder+" {\nreturn q."+strings.Join(options, ".")+"\n}")
		}
		calls = slices.Concat(calls, []string{ormfix.Call("Relation", args...)}, p.load(fix, r.Call, name+"."))
	}
	return calls
}
