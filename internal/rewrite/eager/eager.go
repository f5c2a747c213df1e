// Package eager loads associations with their parents, by GORM's Preload, ent's WithDogs or bun's Relation.
//
// A Library recognises the read of an association. source.go finds the query that loaded its parent, and judges what
// the function does with that. statements.go puts the loaded field in place of the read. Where anything is in
// doubt there is no refusal, as the loop can still get a many-keys function.
package eager

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// FewParents is the assumption of a load that lists the keys of all parents in one statement.
const FewParents = "the parents are few enough for one statement"

// A Library is what one ORM knows of eager loading.
type Library struct {
	IsRead func(*plan.Index, *ast.CallExpr) bool

	// ReadAt returns nil unless the site's call gives exactly what one association would hold.
	ReadAt func(*plan.Site) *Read

	// CanLoad reports whether a query gives whole parents, and could take in the association.
	CanLoad func(root []ormfix.Link, read *Read) bool

	// Spell returns the calls that load an association, given the code of its options and the calls for those below it.
	Spell func(fix *edit.Fix, read *Read, options, below []string) []string
}

// A Read is a query that gives what an association of its holder would hold.
type Read struct {
	*plan.Site
	Holder     ast.Expr
	Field, Key *types.Var    // of the holder: the association, and what its rows are found by
	Loaded     string        // spells the association after its holder, such as ".Dogs"
	Dest       ast.Expr      // the pointer that the query fills, or nil if it gives the rows
	Options    []ormfix.Link // conditions and orders, which the load repeats
	IsShared   bool          // several parents may get the same row
	Assumes    []string

	// Path names the association from the root, such as "Dogs.Toys", and Root is where the load will stand.
	Path string
	Root token.Pos

	source      *ast.CallExpr // the query that gave the holder
	first, last ast.Stmt      // that run the query and test its error, if it has a Dest
}

// A fetchPlan is a query of the function with the reads below it. Every finding in it gets the
// edits of the whole plan, which hosts apply once, so that nested reads do not clash.
type fetchPlan struct {
	*plan.Site
	Library
	root  []ormfix.Link
	reads []*Read // in the order of the text
}

// Rewrite implements emit.Rewriter.
func (l Library) Rewrite(request *emit.Request) (func(*edit.Fix) string, *guard.Refusal) {
	site := request.Site
	if request.Rule == "invariant" || !l.IsRead(site.Index, site.Call) || l.ReadAt(site) == nil {
		return nil, nil
	}
	p := &fetchPlan{Site: site, Library: l}
	for n := range ast.Preorder(site.Func) {
		if call, ok := n.(*ast.CallExpr); ok && l.IsRead(site.Index, call) {
			p.add(call)
		}
	}
	root := p.rootOf(site.Call)
	if root == site.Call {
		return nil, nil
	}
	p.root = ormfix.Chain(site.Index, root)
	p.reads = slices.DeleteFunc(slices.Clone(p.reads), func(r *Read) bool { return p.rootOf(r.Call) != root })
	if p.leavesUnused() {
		return nil, nil
	}
	return p.write, nil
}

// add takes in a call if its holder's query can load what it reads.
func (p *fetchPlan) add(call *ast.CallExpr) {
	site := siteOf(p.Site, call)
	if site == nil || site.DirectlyInLoop(call) != nil {
		return
	}
	r := p.ReadAt(site)
	if r == nil || !r.hasConstantOptions() || !r.findStatements() {
		return
	}
	if r.source = p.sourceOf(r); r.source == nil || !r.seesSameRows() || r.isDisturbed() || r.isExposed() {
		return
	}
	if r.Path = r.Field.Name(); slices.ContainsFunc(p.below(r.source), func(other *Read) bool { return other.Field == r.Field }) {
		return // a query can load it in only one way
	}
	if parent := p.readAt(r.source); parent != nil {
		r.Path, r.IsShared = parent.Path+"."+r.Path, r.IsShared || parent.IsShared
	} else if around := siteOf(p.Site, r.source); around != nil && around.Varies(r.source) || !p.CanLoad(ormfix.Chain(p.Index, r.source), r) {
		return // a query for each element gets a fix of its own
	}
	if !r.IsShared || r.onlyReadsRows() {
		p.reads = append(p.reads, r)
	}
}

// siteOf returns the site of a call in the innermost loop whose body holds it, or nil.
func siteOf(near *plan.Site, call *ast.CallExpr) *plan.Site {
	for n := ast.Node(call); n != nil && !plan.Is[*ast.FuncLit](n); n = near.Parent(n) {
		if site, refusal := plan.NewSite(near.Index, near.Effects, n, call); refusal == nil {
			return site
		}
	}
	return nil
}

func (p *fetchPlan) readAt(call *ast.CallExpr) *Read {
	if i := slices.IndexFunc(p.reads, func(r *Read) bool { return r.Call == call }); i >= 0 {
		return p.reads[i]
	}
	return nil
}

func (p *fetchPlan) rootOf(call *ast.CallExpr) *ast.CallExpr {
	if r := p.readAt(call); r != nil {
		return p.rootOf(r.source)
	}
	return call
}

func (p *fetchPlan) below(source *ast.CallExpr) []*Read {
	return slices.DeleteFunc(slices.Clone(p.reads), func(r *Read) bool { return r.source != source })
}

// hasConstantOptions reports whether they mean the same anywhere in the function.
func (r *Read) hasConstantOptions() bool {
	for _, link := range r.Options {
		for _, arg := range link.Args {
			for n := range ast.Preorder(arg) {
				id, _ := n.(*ast.Ident)
				obj := r.Info.Uses[id]
				if _, isVar := obj.(*types.Var); isVar || obj != nil && (plan.Within(r.Func, obj.Pos()) || id.Name == "q") {
					return false
				}
			}
		}
	}
	return true
}

func (p *fetchPlan) write(fix *edit.Fix) string {
	finisher := p.root[len(p.root)-1]
	p.extendChain(fix, finisher, p.load(fix, finisher.CallExpr))
	p.replaceReads(fix)
	fix.Assume("the filled fields may be seen and their rows shared")
	fix.Assume("the rows of all parents may be held at once")
	fix.Assume("an error in them may fail the parents' query")
	for _, r := range p.reads {
		for _, clause := range r.Assumes {
			fix.Assume(clause)
		}
	}
	return "Load " + p.readAt(p.Call).Path + " with the parents"
}

// load returns the calls that load the associations below a query.
func (p *fetchPlan) load(fix *edit.Fix, source *ast.CallExpr) (calls []string) {
	for _, r := range p.below(source) {
		r.Root = p.root[0].Pos()
		for _, link := range r.Options {
			for _, arg := range link.Args {
				fix.NeedAt(r.Root, fix.Text(arg))
			}
		}
		calls = append(calls, p.Spell(fix, r, ormfix.RepeatAll(fix, r.Options), p.load(fix, r.Call))...)
	}
	return calls
}

// extendChain puts calls into a chain, ahead of one of its links, and on lines of their own if that
// has one. A call may hold function literals, with their braces at the ends of lines.
func (p *fetchPlan) extendChain(fix *edit.Fix, before ormfix.Link, calls []string) {
	at := before.Ident.Pos()
	text := fix.Text(p.Func)[:at-p.Func.Pos()]
	head := text[strings.LastIndex(text, "\n")+1:]
	indent, separator := head[:len(head)-len(strings.TrimLeft(head, "\t"))], "."
	if head == indent {
		separator += "\n"
	}
	lines := strings.Split(strings.Join(calls, separator)+separator, "\n")
	for i := 1; i < len(lines); i++ {
		if strings.HasSuffix(lines[i-1], "{") {
			indent += "\t"
		}
		if strings.HasPrefix(lines[i], "}") {
			indent = strings.TrimSuffix(indent, "\t")
		}
		lines[i] = indent + lines[i]
	}
	fix.Replace(at, at, strings.Join(lines, "\n"))
}
