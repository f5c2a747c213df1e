package viewload

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/types/typeutil"
)

// An index says what a package puts into its variables and who calls its functions.
type index struct {
	info *types.Info

	assigned map[*types.Var][]ast.Expr // to variables and fields; nil stands for a value that is not known
	stored   map[*types.Var][]entry    // into the fields or elements of a variable
	embeds   map[*types.Var]string     // the operand of go:embed
	methods  map[*types.Var][]*ast.CallExpr

	funcs   map[*types.Func]*ast.FuncDecl
	owners  map[*types.Var]*types.Func // of parameters
	callers map[*types.Func][]*ast.CallExpr
}

// An entry is the value of a field or element.
type entry struct {
	key   string // the field's name or a constant string; "" for any other
	value ast.Expr
}

func newIndex(info *types.Info, files []*ast.File) *index {
	x := &index{
		info:     info,
		assigned: map[*types.Var][]ast.Expr{},
		stored:   map[*types.Var][]entry{},
		embeds:   map[*types.Var]string{},
		methods:  map[*types.Var][]*ast.CallExpr{},
		funcs:    map[*types.Func]*ast.FuncDecl{},
		owners:   map[*types.Var]*types.Func{},
		callers:  map[*types.Func][]*ast.CallExpr{},
	}
	for _, file := range files {
		for node := range ast.Preorder(file) {
			x.add(node)
		}
	}
	return x
}

func (x *index) add(node ast.Node) {
	switch node := node.(type) {
	case *ast.FuncDecl:
		if fn, ok := x.info.Defs[node.Name].(*types.Func); ok && node.Body != nil {
			x.funcs[fn] = node
			for param := range fn.Signature().Params().Variables() {
				x.owners[param] = fn
			}
		}
	case *ast.GenDecl:
		x.addDeclaration(node)
	case *ast.AssignStmt:
		for i, target := range node.Lhs {
			if node.Tok == token.ASSIGN || node.Tok == token.DEFINE {
				x.assign(target, valueAt(node.Rhs, i))
			} else {
				x.assign(target, nil)
			}
		}
	case *ast.UnaryExpr:
		// Whoever has the address of a list may fill it.
		if variable := x.variable(node.X); node.Op == token.AND && variable != nil && structOf(variable.Type()) == nil {
			x.assign(node.X, nil)
		}
	case *ast.CompositeLit:
		if fields := structOf(x.info.TypeOf(node)); fields != nil {
			for i, element := range node.Elts {
				if field, value := x.fieldValue(fields, i, element); field != nil {
					x.assigned[field] = append(x.assigned[field], value)
				}
			}
		}
	case *ast.CallExpr:
		x.addCall(node)
	}
}

func (x *index) addDeclaration(decl *ast.GenDecl) {
	for _, spec := range decl.Specs {
		spec, ok := spec.(*ast.ValueSpec)
		if !ok {
			continue
		}
		for i, name := range spec.Names {
			if len(spec.Values) > 0 {
				x.assign(name, valueAt(spec.Values, i))
			} else if operand := embedOperand(decl.Doc) + embedOperand(spec.Doc); operand != "" {
				x.embeds[x.variable(name)] = operand
			}
		}
	}
}

func embedOperand(doc *ast.CommentGroup) string {
	if doc == nil {
		return ""
	}
	for _, comment := range doc.List {
		if operand, ok := strings.CutPrefix(comment.Text, "//go:embed "); ok {
			return strings.Trim(operand, " \t\"`")
		}
	}
	return ""
}

func (x *index) addCall(call *ast.CallExpr) {
	callee := typeutil.StaticCallee(x.info, call)
	if callee == nil || callee.Pkg() == nil {
		return
	}
	x.callers[callee.Origin()] = append(x.callers[callee.Origin()], call)
	if isTemplateFunc(callee) && changesTemplate(callee.Name()) {
		if root := x.chainRoot(call); root != nil {
			x.methods[root] = append(x.methods[root], call)
		}
	}
}

// chainRoot returns the t of template.Must(t.New(name).Parse(text)).
func (x *index) chainRoot(expr ast.Expr) *types.Var {
	call, ok := ast.Unparen(expr).(*ast.CallExpr)
	if !ok {
		return x.variable(expr)
	}
	switch callee := typeutil.StaticCallee(x.info, call); {
	case callee == nil || !isTemplateFunc(callee):
		return nil
	case callee.Name() == "Must":
		return x.chainRoot(call.Args[0])
	}
	return x.chainRoot(receiverOf(x.info, call))
}

// valueAt returns what goes to target i. A call with several results stands for the first.
func valueAt(values []ast.Expr, i int) ast.Expr {
	if i < len(values) {
		return values[i]
	}
	return nil
}

func (x *index) assign(target, value ast.Expr) {
	if value != nil && x.info.Types[value].IsNil() {
		return
	}
	variable := x.variable(target)
	if variable != nil {
		x.assigned[variable] = append(x.assigned[variable], value)
	}
	switch target := ast.Unparen(target).(type) {
	case *ast.SelectorExpr:
		x.store(x.variable(target.X), target.Sel.Name, value)
	case *ast.IndexExpr:
		x.store(x.variable(target.X), constantString(x.info, target.Index), value)
	}
	if call, ok := value.(*ast.CallExpr); ok && isBuiltin(x.info, call, "append") && !call.Ellipsis.IsValid() {
		for _, element := range call.Args[1:] {
			x.store(variable, "", element)
		}
	}
}

func (x *index) store(variable *types.Var, key string, value ast.Expr) {
	if variable != nil {
		x.stored[variable] = append(x.stored[variable], entry{key, value})
	}
}

// variable returns the variable or field that expr names, or nil.
func (x *index) variable(expr ast.Expr) *types.Var {
	switch expr := ast.Unparen(expr).(type) {
	case *ast.Ident:
		if variable, ok := x.info.ObjectOf(expr).(*types.Var); ok {
			return variable.Origin()
		}
	case *ast.SelectorExpr:
		return x.variable(expr.Sel)
	}
	return nil
}

// fieldValue reads element i of a struct literal.
func (x *index) fieldValue(fields *types.Struct, i int, element ast.Expr) (*types.Var, ast.Expr) {
	if pair, ok := element.(*ast.KeyValueExpr); ok {
		return x.variable(pair.Key), pair.Value
	}
	return fields.Field(i).Origin(), element
}

// entries lists the elements of a literal.
func (x *index) entries(literal *ast.CompositeLit) []entry {
	fields := structOf(x.info.TypeOf(literal))
	entries := make([]entry, len(literal.Elts))
	for i, element := range literal.Elts {
		entries[i].value = element
		if fields != nil {
			if field, value := x.fieldValue(fields, i, element); field != nil {
				entries[i] = entry{field.Name(), value}
			}
		} else if pair, ok := element.(*ast.KeyValueExpr); ok {
			entries[i] = entry{constantString(x.info, pair.Key), pair.Value}
		}
	}
	return entries
}

// result returns the one expression, apart from nil, that a function of the package returns first.
func (x *index) result(fn *types.Func) ast.Expr {
	decl := x.funcs[fn]
	if decl == nil {
		return nil
	}
	var results []ast.Expr
	ast.Inspect(decl.Body, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.ReturnStmt:
			if first := valueAt(node.Results, 0); first == nil || !x.info.Types[first].IsNil() {
				results = append(results, first)
			}
			return false
		case ast.Expr:
			return false
		}
		return true
	})
	if len(results) != 1 {
		return nil
	}
	return results[0]
}

func constantString(info *types.Info, expr ast.Expr) string {
	if value := info.Types[expr].Value; value != nil && value.Kind() == constant.String {
		return constant.StringVal(value)
	}
	return ""
}

func isBuiltin(info *types.Info, call *ast.CallExpr, name string) bool {
	builtin, ok := typeutil.Callee(info, call).(*types.Builtin)
	return ok && builtin.Name() == name
}

// receiverOf returns the x of the method call x.M(), or nil.
func receiverOf(info *types.Info, call *ast.CallExpr) ast.Expr {
	if selector, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok {
		if selection := info.Selections[selector]; selection != nil && selection.Kind() == types.MethodVal {
			return selector.X
		}
	}
	return nil
}

// pointee strips one pointer from a type.
func pointee(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

// structOf returns the struct that t is or points to, or nil.
func structOf(t types.Type) *types.Struct {
	if t == nil {
		return nil
	}
	fields, _ := pointee(t).Underlying().(*types.Struct)
	return fields
}

func holds(node ast.Node, pos token.Pos) bool { return node.Pos() <= pos && pos < node.End() }
