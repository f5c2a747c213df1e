package joins

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/chain"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// An ormReader spells a chain of GORM, bun or xorm. Of ent's it learns only whether there is a limit.
type ormReader struct {
	clauses
	*chain.Chain
	funcs *chain.Funcs
	table string // the model's
}

func ormRead(funcs *chain.Funcs, c *chain.Chain) *Read {
	read := &Read{Call: c.Finisher.CallExpr, Func: c.Func, Library: c.Library, Dest: c.Dest(), Rows: c.Rows()}
	if raw := c.Named("Raw", "NewRaw", "SQL"); len(raw) > 0 && len(raw[0].Args) > 0 {
		read.setRaw(textOf(c.Func, raw[0].Args[0]))
		read.Whole = read.Whole && !c.Has("Limit", "Offset")
		return read
	}
	r := &ormReader{Chain: c, funcs: funcs}
	r.open = c.Open || !startsFresh(c)
	r.readModel()
	for _, link := range c.Links {
		r.add(c.Func, link.Name.Name, link.Args)
	}
	r.finish()
	read.setBuilt(&r.clauses)
	return read
}

// startsFresh reports whether the chain begins at a database, and not at a query that a call returns.
func startsFresh(c *chain.Chain) bool {
	call, ok := c.Handle.(*ast.CallExpr)
	return !ok || !slices.ContainsFunc(call.Args, func(arg ast.Expr) bool {
		t := c.Func.Info.TypeOf(arg)
		return t == nil || types.TypeString(t, nil) != "context.Context"
	})
}

func (r *ormReader) readModel() {
	t := r.Model()
	if t == nil {
		return
	}
	switch r.Library {
	case catalog.Bun:
		if m := model.Bun(t); m != nil && m.Table() != "" {
			r.table, r.from = quote(m.Alias), quote(m.Table())+" AS "+quote(m.Alias)
		}
	case catalog.GORM, catalog.JinzhuGORM, catalog.Xorm:
		r.table = quote(r.tableOf(t))
		r.from = r.table
	}
}

// tableOf returns the constant that TableName returns, where the package has its text, or the default name.
func (r *ormReader) tableOf(t types.Type) string {
	named := structOf(t)
	if named == nil {
		return ""
	}
	method, _, _ := types.LookupFieldOrMethod(named, true, named.Obj().Pkg(), "TableName")
	if body := r.bodyOf(method); body != nil && len(body.List) == 1 {
		if result, ok := body.List[0].(*ast.ReturnStmt); ok && len(result.Results) == 1 {
			name, _ := chain.String(r.Func.Info, result.Results[0])
			return name
		}
	}
	if m := model.GORM(named); m != nil && r.Library != catalog.Xorm && method == nil {
		return m.Table()
	}
	return r.mentionedTable(named.Obj().Name())
}

// mentionedTable finds how the joins spell the table of a model.
func (r *ormReader) mentionedTable(name string) string {
	for _, link := range r.Named("Join", "Joins", "InnerJoins") {
		for _, use := range sqltext.Uses(strings.Join(texts(r.Func, link.Args), " ")) {
			if noun(use.Table) == noun(name) {
				return use.Table
			}
		}
	}
	return ""
}

func (r *ormReader) bodyOf(object types.Object) *ast.BlockStmt {
	if fn, ok := object.(*types.Func); ok && fn != nil {
		if f := r.funcs.At(fn.Pos()); f != nil {
			if decl, ok := f.Decl.(*ast.FuncDecl); ok && f.Info.Defs[decl.Name] == fn {
				return decl.Body
			}
		}
	}
	return nil
}

func quote(name string) string {
	if name == "" {
		return ""
	}
	return "`" + name + "`"
}

func (r *ormReader) add(f *chain.Func, name string, args []ast.Expr) {
	if r.addPaging(f, name, args) {
		return
	}
	if name == "Distinct" || name == "DistinctOn" {
		r.distinct = true
	}
	if len(args) == 0 {
		return
	}
	first := strings.ReplaceAll(textOf(f, args[0]), "?TableAlias", r.table)
	switch name {
	case "Table", "TableExpr", "ModelTableExpr":
		r.setTable(f, first, args[0])
	case "Alias":
		r.from += " " + first
	case "Select", "ColumnExpr":
		if r.Library != catalog.Bun {
			r.items = nil
		}
		if !strings.Contains(first, "?") && len(args) > 1 {
			first = strings.Join(texts(f, args), ", ")
		}
		r.items = append(r.items, first)
	case "Column", "Cols", "Distinct":
		r.items = append(r.items, texts(f, args)...)
	case "Where", "WhereOr", "And", "Or":
		if first == sqltext.Hole {
			r.addWhere(f, args)
		} else {
			r.where = append(r.where, first)
		}
	case "ID":
		r.where = append(r.where, "id = ?")
	case "Join", "Joins", "InnerJoins":
		r.addJoin(f, first, args)
	case "JoinOn", "JoinOnOr":
		if last := len(r.joins) - 1; last >= 0 && containsFold(r.joins[last], " on ") {
			r.joins[last] += " AND (" + first + ")"
		} else if last >= 0 {
			r.joins[last] += " ON (" + first + ")"
		}
	case "Scopes", "Apply":
		for _, scope := range args {
			r.addScope(f, scope)
		}
	case "Clauses", "Modify", "Union", "UnionAll":
		r.open = true
	case "WhereGroup":
		r.unclear = true
	}
}

func (r *ormReader) setTable(f *chain.Func, text string, arg ast.Expr) {
	if text == sqltext.Hole && r.Library == catalog.Xorm {
		text = quote(r.tableOf(f.Info.TypeOf(arg)))
	}
	r.from = text
	if words := strings.Fields(text); len(words) > 0 {
		r.table = words[len(words)-1]
	}
}

func (r *ormReader) addJoin(f *chain.Func, first string, args []ast.Expr) {
	switch {
	case r.Library == catalog.Xorm && len(args) >= 3:
		table := textOf(f, args[1])
		if literal, ok := ast.Unparen(args[1]).(*ast.CompositeLit); ok && len(literal.Elts) == 2 { // a name and an alias
			table = strings.Join(texts(f, literal.Elts), " ")
		} else if table == sqltext.Hole {
			table = quote(r.tableOf(f.Info.TypeOf(args[1])))
		}
		r.joins = append(r.joins, first+" JOIN "+table+" ON "+textOf(f, args[2]))
	case containsFold(first, "join") && strings.ContainsAny(first, " \n\t"):
		r.joins = append(r.joins, first)
	case r.Library == catalog.GORM:
		r.addAssociation(f, first, args)
	default:
		r.unclear = true
	}
}

// addAssociation spells Joins("Dogs"). An association to one is left out, as it changes no count.
func (r *ormReader) addAssociation(f *chain.Func, name string, args []ast.Expr) {
	hasConditions := len(args) > 1
	if target, ok := args[0].(*ast.CallExpr); ok && r.Generic != nil && len(target.Args) == 1 && len(args) == 2 {
		name, hasConditions = textOf(f, target.Args[0]), !f.Info.Types[args[1]].IsNil()
	}
	var a *model.Association
	if t := r.Model(); t != nil && model.GORM(t) != nil {
		a = model.GORM(t).Association(name)
	}
	switch {
	case a == nil:
		r.unclear = true
	case a.Kind == model.HasMany && !hasConditions:
		table := cmp.Or(a.Target.Table(), model.SnakeCase(a.Target.Name))
		r.joins = append(r.joins, fmt.Sprintf("LEFT JOIN %s %s ON %[2]s.%s = %s.%s",
			quote(table), quote(name), a.TargetKey.Column, r.table, a.OwnKey.Column))
	}
}

// addScope reads the builder calls of a scope that the package declares, such as Paginate(page).
// It must hand the query to no other function.
func (r *ormReader) addScope(f *chain.Func, scope ast.Expr) {
	var body *ast.BlockStmt
	switch scope := ast.Unparen(scope).(type) {
	case *ast.FuncLit:
		body = scope.Body
	case *ast.Ident:
		body = r.bodyOf(f.Info.Uses[scope])
	case *ast.CallExpr:
		body = r.bodyOf(typeutil.Callee(f.Info, scope))
	}
	if body == nil {
		r.open = true
		return
	}
	declared := r.funcs.At(body.Pos())
	for node := range ast.Preorder(body) {
		call, ok := node.(*ast.CallExpr)
		if !ok || !r.isQuery(f.Info.TypeOf(call)) {
			continue
		}
		fn := typeutil.StaticCallee(f.Info, call)
		if fn == nil || catalog.Owner(fn.Pkg().Path()) != r.Library || fn.Name() == "Scopes" || fn.Name() == "Apply" {
			r.open = true
			return
		}
		r.add(declared, fn.Name(), call.Args)
	}
}

func (r *ormReader) isQuery(t types.Type) bool {
	named := catalog.Named(t)
	return named != nil && named.Obj().Pkg() != nil && catalog.Owner(named.Obj().Pkg().Path()) == r.Library
}

// finish adds what the finisher means, and the columns that the library selects by default.
func (r *ormReader) finish() {
	last := r.Finisher
	switch {
	case last.Is("Count"):
		r.items, r.limit, r.offset = []string{"count(*)"}, "", false
		r.unclear = r.unclear || r.distinct || r.grouped || r.Has("Select")
	case last.Is("First", "Take", "Last", "Get", "FirstOrInit"):
		r.limit = "1"
	case last.Is("FindInBatches"):
		r.open = true
	case last.Is("Pluck") && len(last.Args) > 0:
		r.items = texts(r.Func, last.Args[:1])
	case last.Is("Find") && len(last.Args) > 1:
		r.addWhere(r.Func, last.Args[1:])
	}
	if len(r.items) == 0 && r.Library != catalog.Xorm && r.table != "" {
		r.items = []string{r.table + ".*"}
	}
}
