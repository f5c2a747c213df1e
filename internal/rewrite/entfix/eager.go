package entfix

import (
	"go/ast"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// An edgeRead is a query on an edge that its parent's query could load.
type edgeRead struct {
	*query
	edge    edge
	holder  ast.Expr
	options []ormfix.Link // Where and Order
	source  *ast.CallExpr // the query that returned the holder
}

// A fetchPlan is a query of the function with the reads of edges below it. Every finding in it gets
// the edits of the whole plan, which hosts apply once, so that nested edges do not clash.
type fetchPlan struct {
	root  []ormfix.Link
	reads map[*ast.CallExpr][]*edgeRead // by source
}

// eager adds WithDogs to the query that loaded the parents, and reads Edges.Dogs in the loop.
func eager(request *emit.Request) (func(*edit.Fix) string, *guard.Refusal) {
	site := request.Site
	if request.Rule == "invariant" || readEdge(site) == nil {
		return nil, nil
	}
	reads, sources := map[*ast.CallExpr][]*edgeRead{}, map[*ast.CallExpr]*ast.CallExpr{}
	for n := range ast.Preorder(site.Func) {
		call, ok := n.(*ast.CallExpr)
		if !ok || !isRead(site.Index, call) {
			continue
		}
		read := readEdge(ormfix.SiteOf(site, call))
		if read != nil && !slices.ContainsFunc(reads[read.source], read.clashes) {
			reads[read.source], sources[call] = append(reads[read.source], read), read.source
		}
	}
	root := site.Call
	for sources[root] != nil {
		root = sources[root]
	}
	p := fetchPlan{root: ormfix.Chain(site.Index, root), reads: reads}
	if root == site.Call || !p.canLoad(site.Index) {
		return nil, nil
	}
	return func(fix *edit.Fix) string {
		finisher := p.root[len(p.root)-1]
		if calls := p.load(fix, root); len(calls) > 0 {
			ormfix.ExtendChain(site, fix, finisher, calls)
		}
		p.assume(fix)
		return "Load the edges with their parents"
	}, nil
}

// assume names what the plan rests on.
func (p fetchPlan) assume(fix *edit.Fix) {
	ormfix.AssumeEager(fix)
	fix.Assume(ormfix.FewParents)
	fix.Assume("no interceptor or privacy rule needs a query for each parent")
	if p.matchesText(p.root[len(p.root)-1].CallExpr) {
		fix.Assume(bykeys.ExactText(nil).Clause)
	}
}

// matchesText reports whether ent would compare string ids in Go, to load an edge below a query.
func (p fetchPlan) matchesText(source *ast.CallExpr) bool {
	return slices.ContainsFunc(p.reads[source], func(r *edgeRead) bool {
		return r.edge.hasTextID() || p.matchesText(r.Call)
	})
}

func readEdge(site *plan.Site) *edgeRead {
	if site == nil || !isRead(site.Index, site.Call) || !startsAtEntity(site.Index, ormfix.Chain(site.Index, site.Call)[0]) {
		return nil
	}
	q, links, refusal := newQuery(site)
	if refusal != nil || len(links) == 0 || len(links[0].Args) > 0 {
		return nil
	}
	e, ok := edgeOf(site.Index, links[0])
	// OnlyX would have to panic, which reading a field does not.
	whole := e.many && q.verb == "All" || !e.many && (q.verb == "First" || q.finisher.Name == "Only")
	if !ok || !whole || e.to != q.entity || e.from.isIntercepted(site.Index) || e.to.isIntercepted(site.Index) {
		return nil
	}
	read := &edgeRead{query: q, edge: e, holder: links[0].Receiver, options: links[1:]}
	for _, link := range read.options {
		if link.Name != "Where" && link.Name != "Order" || !q.IsConstant(link) {
			return nil
		}
		if link.Name == "Order" && q.checkDistinct(link.Args) != nil {
			return nil
		}
	}
	if read.source = read.findSource(); read.source == nil || !ormfix.Undisturbed(site, read.source) {
		return nil
	}
	if ormfix.SetsField(site, e.from.field("ID")) || ormfix.SetsField(site, e.from.field("Edges")) {
		return nil
	}
	hasComment := func(group *ast.CommentGroup) bool { return plan.Within(site.Call, group.Pos()) }
	if slices.ContainsFunc(site.Pkg.FileAt(site.Call.Pos()).Comments, hasComment) {
		return nil
	}
	if !q.HasContextOf(read.source) || read.changesSharedRow() {
		return nil
	}
	return read
}

// changesSharedRow reports whether the loop changes an entity that ent would give to several parents.
func (r *edgeRead) changesSharedRow() bool {
	var result ast.Expr
	switch stmt := r.Parent(r.Call).(type) {
	case *ast.AssignStmt:
		result = stmt.Lhs[max(0, slices.Index(stmt.Rhs, ast.Expr(r.Call)))]
	case *ast.RangeStmt:
		result = stmt.Value
	}
	return !r.edge.liesInTarget() && r.SharingOf(r.Var(result), r.Call.End()) == plan.Changed
}

func (r *edgeRead) findSource() *ast.CallExpr {
	from := ormfix.ListOf(r.Site, r.holder)
	if from == nil {
		from = r.holder // the result of a query for one entity
	}
	if v := r.Var(from); v != nil {
		stmt, value := ormfix.Definition(r.Site, v)
		if !plan.Is[*ast.AssignStmt](stmt) || ormfix.ReplacesElements(r.Site, v) {
			return nil
		}
		from = value
	}
	call, ok := from.(*ast.CallExpr)
	if !ok || !isRead(r.Index, call) || len(call.Args) != 1 {
		return nil
	}
	return call
}

// clashes reports whether two reads are of one edge, which a query can load only in one way.
func (r *edgeRead) clashes(other *edgeRead) bool { return r.edge == other.edge }

// canLoad accepts a root that is built in one expression, selects whole entities and is no lazy load itself.
func (p fetchPlan) canLoad(index *plan.Index) bool {
	finisher := p.root[len(p.root)-1]
	if !strings.HasPrefix(p.root[0].Name, "Query") || strings.TrimSuffix(finisher.Name, "X") != "All" {
		return false
	}
	reads := p.reads[finisher.CallExpr]
	if startsAtEntity(index, p.root[0]) && ormfix.SiteOf(reads[0].Site, finisher.CallExpr) != nil {
		return false
	}
	return !slices.ContainsFunc(p.root, func(link ormfix.Link) bool {
		loadsOne := func(r *edgeRead) bool {
			return strings.HasSuffix(link.Name, r.edge.name) && strings.HasPrefix(link.Name, "With")
		}
		return slices.Contains([]string{"Select", "Modify", "ForUpdate", "ForShare"}, link.Name) || slices.ContainsFunc(reads, loadsOne)
	})
}

// load rewrites the reads below a query, and returns the calls that load their edges.
func (p fetchPlan) load(fix *edit.Fix, source *ast.CallExpr) []string {
	var calls []string
	for _, r := range p.reads[source] {
		field := fix.Text(r.holder) + ".Edges." + r.edge.name
		if !r.Panics {
			field += "OrErr()"
		}
		fix.Replace(r.Call.Pos(), r.Call.End(), field)

		var options []string
		for _, link := range r.options {
			options = append(options, ormfix.Verbatim(fix, link, p.root[0].Pos()))
		}
		option := ""
		if options = append(options, p.load(fix, r.Call)...); len(options) > 0 {
			builder := r.Info.TypeOf(r.finisher.Receiver)
			fix.NeedAt(p.root[0].Pos(), fix.Type(model.Deref(builder)))
			option = "func(q " + fix.Type(builder) + ") {\nq." + strings.Join(options, ".") + "\n}"
		}
		calls = append(calls, "With"+r.edge.name+"("+option+")")
	}
	return calls
}
