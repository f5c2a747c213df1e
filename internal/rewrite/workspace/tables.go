package workspace

import (
	"go/ast"
	"go/constant"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/hazard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// AnyTable stands for a table that is not known.
const AnyTable = "*"

// WritesOnlyOthers reports whether some code is seen to write, and only to other tables than those given.
func (w *Workspace) WritesOnlyOthers(pkg *Package, code ast.Node, read []string) bool {
	written := w.written(pkg, code, map[*types.Func]bool{})
	for _, table := range written {
		if slices.ContainsFunc(read, func(other string) bool { return mayBeOneTable(table, other) }) {
			return false
		}
	}
	return len(written) > 0 && len(read) > 0
}

// mayBeOneTable allows for a naming strategy: Owner may be stored in "app.t_owners".
func mayBeOneTable(a, b string) bool {
	stem := func(name string) string { return model.Singular(strings.ReplaceAll(strings.ToLower(name), "_", "")) }
	return a == AnyTable || b == AnyTable || strings.HasSuffix(stem(a), stem(b)) || strings.HasSuffix(stem(b), stem(a))
}

func (w *Workspace) written(pkg *Package, code ast.Node, seen map[*types.Func]bool) (tables []string) {
	for _, call := range pkg.callsWith(hazard.Writes, code) {
		fn, _ := typeutil.Callee(pkg.Info, call).(*types.Func)
		if fn != nil && catalog.Match(catalog.Callee{Func: fn}).Role.Sends() {
			tables = append(tables, w.TablesOf(pkg.Index, call)...)
			continue
		}
		if rewritesPlaceholders(pkg.Index, call) {
			tables = append(tables, tablesInText(pkg.Index, call)...)
			continue
		}
		if fn == nil || len(w.Bodies(fn)) == 0 {
			return []string{AnyTable}
		}
		for _, body := range w.Bodies(fn) {
			if !seen[body.Func] {
				seen[body.Func] = true
				tables = append(tables, w.written(w.Declaring(body.Func), body.BodyOf(body.Func), seen)...)
			}
		}
	}
	return tables
}

// TablesOf names those that a library's call, with the chain that leads to it, may touch.
func (w *Workspace) TablesOf(x *plan.Index, call *ast.CallExpr) (tables []string) {
	fn, _ := typeutil.Callee(x.Info, call).(*types.Func)
	switch known := catalog.Match(catalog.Callee{Func: fn}); {
	case known.SQL >= 0 && known.SQL < len(call.Args):
		return tablesInText(x, call.Args[known.SQL])
	case known.Library == catalog.Ent:
		return []string{AnyTable} // an edge may be stored in the other entity's
	}
	for link := call; link != nil; {
		method, _ := link.Fun.(*ast.SelectorExpr)
		if method == nil || x.Info.Selections[method] == nil {
			break
		}
		for i, arg := range link.Args {
			tables = append(tables, w.tablesInArgument(x, method.Sel.Name, i, arg)...)
		}
		link, _ = method.X.(*ast.CallExpr)
	}
	if len(tables) == 0 {
		return []string{AnyTable}
	}
	return tables
}

func tablesInText(x *plan.Index, sql ast.Expr) []string {
	if value := x.OnlyValue(x.Var(sql)); value != nil {
		sql = value
	} else if call := firstResultOf(x, sql); call != nil {
		sql = call
	}
	if call, ok := sql.(*ast.CallExpr); ok && rewritesPlaceholders(x, call) {
		return tablesInText(x, call.Args[0])
	}
	if value := x.Info.Types[sql].Value; value != nil && value.Kind() == constant.String {
		if tables := sqltext.Tables(constant.StringVal(value)); len(tables) > 0 {
			return tables
		}
	}
	return []string{AnyTable}
}

func (w *Workspace) tablesInArgument(x *plan.Index, method string, position int, arg ast.Expr) []string {
	value := x.Info.Types[arg].Value
	isText := value != nil && value.Kind() == constant.String
	switch named := modelIn(x.Info.TypeOf(arg)); {
	case named != nil:
		return w.TablesOfModel(named, map[*types.Named]bool{})
	case isText && strings.HasPrefix(method, "Table"):
		return sqltext.Tables("SELECT 1 FROM " + constant.StringVal(value))
	case isText && method == "Join" && position == 1: // xorm's
		return sqltext.Tables("SELECT 1 FROM " + constant.StringVal(value))
	case isText:
		return sqltext.Tables(constant.StringVal(value))
	case strings.HasPrefix(method, "Table"), method == "Scopes", method == "Association", catalog.IsHandle(x.Info.TypeOf(arg)):
		return []string{AnyTable}
	}
	return nil
}

// modelIn returns the application's struct behind any pointers and slices, or nil.
func modelIn(t types.Type) *types.Named {
	for range 3 {
		if container, ok := t.Underlying().(interface{ Elem() types.Type }); ok {
			t = container.Elem()
		}
	}
	named, ok := types.Unalias(t).(*types.Named)
	if _, isStruct := t.Underlying().(*types.Struct); !ok || !isStruct || plan.HasMethod(t, "Value") || plan.TypeName(t) == "time.Time" {
		return nil
	}
	return named
}

// TablesOfModel names a model's table, and those of its associations, which an ORM may save or load with it.
func (w *Workspace) TablesOfModel(named *types.Named, seen map[*types.Named]bool) []string {
	if seen[named] {
		return nil
	}
	seen[named] = true
	tables := []string{named.Obj().Name()}
	if obj, _, _ := types.LookupFieldOrMethod(named, true, nil, "TableName"); obj != nil {
		tables = append(tables, w.tableName(obj))
	}
	if bun := model.Bun(named); bun != nil && bun.Table() != "" {
		tables = append(tables, bun.Table())
	}
	if m := model.GORM(named); m != nil {
		for _, field := range m.Related {
			if related := modelIn(field.Var.Type()); related != nil {
				tables = append(tables, w.TablesOfModel(related, seen)...)
			}
		}
	}
	return tables
}

func (w *Workspace) tableName(obj types.Object) string {
	method, ok := obj.(*types.Func)
	if !ok || w.Declaring(method) == nil {
		return AnyTable
	}
	pkg := w.Declaring(method)
	if body := pkg.BodyOf(method).List; len(body) == 1 {
		if exit, ok := body[0].(*ast.ReturnStmt); ok && len(exit.Results) == 1 {
			if value := pkg.Info.Types[exit.Results[0]].Value; value != nil && value.Kind() == constant.String {
				return constant.StringVal(value)
			}
		}
	}
	return AnyTable
}

// rewritesPlaceholders finds sqlx's Rebind and In, which change nothing else of a statement.
func rewritesPlaceholders(x *plan.Index, call *ast.CallExpr) bool {
	fn := typeutil.Callee(x.Info, call)
	if fn == nil || fn.Pkg() == nil || catalog.Owner(fn.Pkg().Path()) == nil {
		return false
	}
	return fn.Name() == "Rebind" && len(call.Args) == 1 || fn.Name() == "In" && catalog.Owner(fn.Pkg().Path()) == catalog.Sqlx
}

// firstResultOf returns the call of query, args, err := sqlx.In(...) for a query that is never set again, or nil.
func firstResultOf(x *plan.Index, name ast.Expr) *ast.CallExpr {
	v := x.Var(name)
	if v == nil || v.Kind() != types.LocalVar || x.FuncOf(name) == nil || slices.ContainsFunc(x.Uses(v), x.MayChangeAt) {
		return nil
	}
	for n := range ast.Preorder(x.FuncOf(name)) {
		if assign, ok := n.(*ast.AssignStmt); ok && assign.Lhs[0].Pos() == v.Pos() {
			call, _ := assign.Rhs[0].(*ast.CallExpr)
			return call
		}
	}
	return nil
}
