package chain

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/model"
)

// A Step leads from a model to one of its associations.
type Step struct {
	Owner, Target types.Type
	Field         *types.Var
	ToMany        bool
}

// A Load is a call that fills an association together with the query: Preload, Relation or WithX.
type Load struct {
	Link
	Path []Step // from the query's model

	// Outer is the load in whose option function the call stands, or nil. Path starts with its path.
	Outer *Load
}

// Label spells a path: "Dogs.Toys".
func Label(path []Step) string {
	names := make([]string, len(path))
	for i, step := range path {
		names[i] = step.Field.Name()
	}
	return strings.Join(names, ".")
}

// Loads returns the eager loads whose paths are known, each before those in its option functions.
// GORM's clause.Associations gives none. complete is set if no load is left out.
func (c *Chain) Loads() (loads []*Load, complete bool) {
	complete = true
	var add func(links []Link, outer *Load)
	add = func(links []Link, outer *Load) {
		for _, link := range links {
			if !c.isLoad(link) {
				continue
			}
			load := c.loadOf(link, outer)
			if load == nil {
				complete = false
				continue
			}
			loads = append(loads, load)
			add(c.optionLinks(link), load)
		}
	}
	add(c.afterTraversal(c.Links), nil)
	return loads, complete
}

// afterTraversal drops the links before ent's last QueryX, which belong to another entity's query.
func (c *Chain) afterTraversal(links []Link) []Link {
	for i, link := range slices.Backward(links) {
		if c.Library == catalog.Ent && strings.HasPrefix(link.Name.Name, "Query") {
			return links[i:]
		}
	}
	return links
}

func (c *Chain) isLoad(link Link) bool {
	if c.Library == catalog.Ent {
		return strings.HasPrefix(link.Name.Name, "With")
	}
	return link.Is("Preload", "Relation") && len(link.Args) > 0
}

func (c *Chain) loadOf(link Link, outer *Load) *Load {
	load, owner := &Load{Link: link, Outer: outer}, c.Model()
	if outer != nil {
		load.Path, owner = slices.Clone(outer.Path), outer.Path[len(outer.Path)-1].Target
	}
	names, known := strings.CutPrefix(link.Name.Name, "With")
	if !known {
		names, known = String(c.Func.Info, link.Args[0])
	}
	if !known || owner == nil {
		return nil
	}
	for name := range strings.SplitSeq(names, ".") {
		steps := c.Steps(owner)
		i := slices.IndexFunc(steps, func(s Step) bool { return s.Field.Name() == name })
		if i < 0 {
			return nil
		}
		load.Path, owner = append(load.Path, steps[i]), steps[i].Target
	}
	return load
}

// Steps returns the associations of a model that a load can name.
func (c *Chain) Steps(owner types.Type) (steps []Step) {
	var fields []*types.Var
	var related []*model.Field
	switch c.Library {
	case catalog.Ent:
		if edges, _, _ := types.LookupFieldOrMethod(owner, true, nil, "Edges"); edges != nil {
			if all, ok := edges.Type().Underlying().(*types.Struct); ok {
				fields = slices.DeleteFunc(slices.Collect(all.Fields()), func(v *types.Var) bool { return !v.Exported() })
			}
		}
	case catalog.Bun:
		if m := model.Bun(owner); m != nil {
			related = m.Related
		}
	case catalog.GORM, catalog.JinzhuGORM:
		if m := model.GORM(owner); m != nil {
			related = m.Related
		}
	}
	for _, f := range related {
		if f.Path == "."+f.Var.Name() {
			fields = append(fields, f.Var)
		}
	}
	for _, field := range fields {
		target, many := RowOf(field.Type())
		steps = append(steps, Step{owner, target, field, many})
	}
	return steps
}

// optionLinks returns the calls that a link's function literals make on the query that they are given.
func (c *Chain) optionLinks(link Link) (links []Link) {
	r := reader{Chain: c}
	for _, arg := range link.Args {
		option, ok := ast.Unparen(arg).(*ast.FuncLit)
		if !ok || option.Type.Params.NumFields() != 1 || len(option.Type.Params.List[0].Names) != 1 {
			continue
		}
		for _, id := range c.Func.Mentions(c.Func.Local(option.Type.Params.List[0].Names[0])) {
			called, _ := r.calledOn(id)
			links = append(links, r.marked(c.afterTraversal(called), id, &ast.BadExpr{From: option.Body.Lbrace})...)
		}
	}
	return links
}
