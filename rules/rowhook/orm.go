package rowhook

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/chain"
)

// allAssociations is the value of GORM's clause.Associations.
const allAssociations = "~~~as~~~"

var tagKeys = map[*catalog.Library]string{catalog.GORM: "gorm", catalog.JinzhuGORM: "gorm", catalog.Xorm: "xorm", catalog.Bun: "bun"}

func (c *checker) checkORM(q *chain.Chain) {
	row, many := c.rowOf(q)
	if row == nil || c.sets(q, "DryRun") {
		return
	}
	// GORM's Scan and Pluck, unlike the Scan of its generics API, go round the hooks and the preloads.
	isGORM := q.Library == catalog.GORM || q.Library == catalog.JinzhuGORM
	bare := isGORM && q.Generic == nil && q.Finisher.Is("Scan", "Pluck")
	hooked := !bare && !c.sets(q, "SkipHooks")
	var loads []*chain.Load
	if !bare {
		loads = c.loadsOf(q)
	}
	if many {
		cs := c.columnsOf(q)
		var why *cause
		if hooked && runsRowHooks(q) {
			why = c.hookCause(q.Library, hooks[q.Library], row, c.loadedBelow(q, loads, ""))
		}
		if why == nil && q.Library == catalog.Xorm && c.cascades(q) {
			why = cascadeCause(row, cs, q.Has("Join", "SQL", "Sql", "Select"))
		}
		c.report(q.Finisher.CallExpr, "row", cmp.Or(why, c.scannerCause(row, cs)))
	}
	for _, load := range loads {
		for i, step := range load.Path {
			if !many && !slices.ContainsFunc(load.Path[:i+1], func(s chain.Step) bool { return s.ToMany }) {
				continue
			}
			label := chain.Label(load.Path[:i+1])
			var why *cause
			if hooked && !skipsHooks(load) {
				why = c.hookCause(q.Library, childHooks(q.Library, load.Path[:i+1]), step.Target, c.loadedBelow(q, loads, label+"."))
			}
			// An option may choose the columns.
			c.report(q.Finisher.CallExpr, "row in "+label, cmp.Or(why, c.scannerCause(step.Target, columns{tag: tagKeys[q.Library], unknown: hasOption(load)})))
		}
	}
}

// rowOf returns the type of a row, and whether the query can give more than one.
func (c *checker) rowOf(q *chain.Chain) (row types.Type, many bool) {
	switch args := q.Finisher.Args; {
	case q.Library == catalog.Xorm && q.Finisher.Is("Iterate", "Rows") && len(args) > 0:
		row, _ = chain.RowOf(c.Info.TypeOf(args[0]))
		many = true
	case q.Finisher.Is("Pluck") && len(args) == 2:
		row, many = chain.RowOf(c.Info.TypeOf(args[1]))
	default:
		row, many = q.Row()
	}
	if limits := q.Named("Limit"); len(limits) > 0 {
		if last := limits[len(limits)-1]; !last.Conditional && len(last.Args) > 0 && c.isConstant(last.Args[0], "1") {
			many = false
		}
	}
	return row, many && !q.Finisher.Is("First", "Take", "Last", "FirstOrInit", "Get")
}

func (c *checker) isConstant(e ast.Expr, text string) bool {
	value := c.Info.Types[e].Value
	return value != nil && value.Kind() != constant.String && value.ExactString() == text
}

// runsRowHooks is false where GORM asks another model for its hooks, or calls the list's own hook instead.
func runsRowHooks(q *chain.Chain) bool {
	return q.Library != catalog.GORM || afterFind.on(q.Rows()) == nil && (q.Has("Association") || afterFind.on(q.Model()) != nil)
}

// childHooks returns the hooks that run for the rows at the end of a path. bun passes on only
// AfterScanRow, only through joins, and only from a model that has it.
func childHooks(library *catalog.Library, path []chain.Step) []hook {
	if library != catalog.Bun {
		return hooks[library]
	}
	if slices.ContainsFunc(path, func(s chain.Step) bool { return s.ToMany || afterScanRow.on(s.Owner) == nil }) {
		return nil
	}
	return []hook{afterScanRow}
}

func (c *checker) loadsOf(q *chain.Chain) []*chain.Load {
	loads, _ := q.Loads()
	for _, link := range q.Named("Preload") {
		if c.firstString(link) == allAssociations && q.Model() != nil {
			for _, step := range q.Steps(q.Model()) {
				loads = append(loads, &chain.Load{Link: link, Path: []chain.Step{step}})
			}
		}
	}
	return loads
}

// firstString returns a call's first argument if that is a constant string, and otherwise "".
func (c *checker) firstString(link chain.Link) (text string) {
	if len(link.Args) > 0 {
		text, _ = chain.String(c.Info, link.Args[0])
	}
	return text
}

// loadedBelow returns the fields that the query fills in the rows at a path, which is "" or ends in a dot.
func (c *checker) loadedBelow(q *chain.Chain, loads []*chain.Load, prefix string) (fields []string) {
	var paths []string
	for _, load := range loads {
		paths = append(paths, chain.Label(load.Path))
	}
	for _, link := range q.Named("Joins", "InnerJoins") {
		paths = append(paths, c.firstString(link))
	}
	for _, path := range paths {
		if rest, ok := strings.CutPrefix(path, prefix); ok {
			field, _, _ := strings.Cut(rest, ".")
			fields = append(fields, field)
		}
	}
	return fields
}

// sets reports whether one of the chain's sessions may switch an option on.
func (c *checker) sets(q *chain.Chain, option string) bool {
	return slices.ContainsFunc(q.Named("Session"), func(link chain.Link) bool {
		if len(link.Args) != 1 {
			return false
		}
		address, ok := ast.Unparen(link.Args[0]).(*ast.UnaryExpr)
		if !ok {
			return true
		}
		literal, ok := address.X.(*ast.CompositeLit)
		return !ok || slices.ContainsFunc(literal.Elts, func(e ast.Expr) bool {
			pair, ok := e.(*ast.KeyValueExpr)
			return ok && types.ExprString(pair.Key) == option && !c.isConstant(pair.Value, "false")
		})
	})
}

// skipsHooks reports whether the option function of a load, or of one around it, names SkipHooks.
func skipsHooks(load *chain.Load) bool {
	for load.Outer != nil {
		load = load.Outer
	}
	for _, arg := range load.Args {
		for n := range ast.Preorder(arg) {
			if id, ok := n.(*ast.Ident); ok && id.Name == "SkipHooks" {
				return true
			}
		}
	}
	return false
}

func hasOption(load *chain.Load) bool {
	return slices.ContainsFunc(load.Args, func(arg ast.Expr) bool {
		_, ok := arg.(*ast.FuncLit)
		return ok
	})
}

func (c *checker) cascades(q *chain.Chain) bool {
	on := true
	for _, link := range q.Named("NoCascade", "Cascade") {
		if link.Is("NoCascade") || len(link.Args) > 0 {
			on = link.Is("Cascade") && c.isConstant(link.Args[0], "true")
		}
	}
	return on
}

func (c *checker) columnsOf(q *chain.Chain) columns {
	cs := columns{tag: tagKeys[q.Library]}
	if q.Finisher.Is("Pluck") {
		return cs
	}
	for _, link := range q.Named("Select", "Cols", "Distinct", "Column", "ColumnExpr", "Raw", "NewRaw", "SQL", "Sql", "Omit", "ExcludeColumn") {
		args := link.Args
		if link.Is("ColumnExpr", "Raw", "NewRaw", "SQL", "Sql") {
			args = args[:min(1, len(args))]
		}
		for _, arg := range args {
			switch text, known := chain.String(c.Info, arg); {
			case !known:
				cs.unknown = true
			case link.Is("Omit", "ExcludeColumn"):
				cs.omitted = append(cs.omitted, words(text)...)
			default:
				cs.selectList(text)
			}
		}
	}
	return cs
}
