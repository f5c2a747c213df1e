package viewload

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/rule"
	"github.com/nplusonelint/nplusonelint/internal/summary"
)

// parentParam is obj in func (r *dogResolver) Owner(ctx context.Context, obj *Dog).
const parentParam = 2

// maxEmbedding bounds the structs through which a field is promoted.
const maxEmbedding = 4

// checkResolvers reports the gqlgen field resolvers that query for each object of a list.
func checkResolvers(pass *rule.Pass) {
	for _, pkg := range append([]*types.Package{pass.Types}, pass.Types.Imports()...) {
		s := schemaOf(pkg)
		if s == nil {
			continue
		}
		for _, file := range pass.Files {
			for _, decl := range file.Decls {
				if decl, ok := decl.(*ast.FuncDecl); ok && decl.Recv != nil && decl.Body != nil {
					checkResolver(pass, s, decl)
				}
			}
		}
	}
}

func checkResolver(pass *rule.Pass, s *schema, decl *ast.FuncDecl) {
	fn, ok := pass.Info.Defs[decl.Name].(*types.Func)
	if !ok {
		return
	}
	parent := s.parentOf(fn)
	if parent == nil || s.listed[parent] == "" {
		return
	}
	// Whoever returns the list may have preloaded what a lazy getter would load.
	sent := reads(pass.Program, fn)
	i := slices.IndexFunc(sent, func(q summary.Sent) bool { return q.DependsOn(parentParam) && q.Lazy == "" && len(q.Chain) > 0 })
	if i < 0 {
		return
	}
	l := load{sent[i].Query, sent[i].Chain, "each " + parent.Name() + " under the list " + s.listed[parent]}
	l.report(pass, callOf(pass, decl, l.chain[0]), funcName(fn, pass.Types), "use a dataloader that the request shares")
}

// callOf finds the call of a step in a function, or else returns the function's name.
func callOf(pass *rule.Pass, decl *ast.FuncDecl, step finding.Step) ast.Node {
	for node := range ast.Preorder(decl.Body) {
		if call, ok := node.(*ast.CallExpr); ok && pass.Fset.Position(call.Lparen).Line == step.Line {
			if callee := typeutil.Callee(pass.Info, call); callee != nil && strings.HasSuffix("."+step.Callee, "."+callee.Name()) {
				return call
			}
		}
	}
	return decl.Name
}

// A schema is what gqlgen's generated types tell of a GraphQL schema.
type schema struct {
	parents   []*types.TypeName                    // the types that have field resolvers
	resolvers map[*types.TypeName]*types.Interface // by parent
	names     map[*types.TypeName]string           // of parents, in the schema
	exposed   map[string]map[string]bool           // the fields of each schema type, in lower case

	listed map[*types.TypeName]string // a field that returns a list with the type in it or below it
	seen   map[*types.TypeName]bool
	queue  []*types.TypeName
}

// schemaOf returns nil unless gqlgen generated its executor into pkg.
func schemaOf(pkg *types.Package) *schema {
	constructor, ok := pkg.Scope().Lookup("NewExecutableSchema").(*types.Func)
	root := pkg.Scope().Lookup("ResolverRoot")
	if !ok || root == nil || types.TypeString(firstResult(constructor.Signature()), nil) != "github.com/99designs/gqlgen/graphql.ExecutableSchema" {
		return nil
	}
	s := &schema{
		resolvers: map[*types.TypeName]*types.Interface{},
		names:     map[*types.TypeName]string{},
		exposed:   exposedFields(pkg),
		listed:    map[*types.TypeName]string{},
		seen:      map[*types.TypeName]bool{},
	}
	var operations []*types.Func
	for _, getter := range interfaceMethods(root.Type()) {
		resolver := firstResult(getter.Signature())
		fields := interfaceMethods(resolver)
		if !slices.ContainsFunc(fields, hasParent) {
			operations = append(operations, getter)
		}
		for _, field := range fields {
			if parent := objectType(field); parent != nil && s.resolvers[parent] == nil {
				s.parents = append(s.parents, parent)
				s.resolvers[parent], _ = resolver.Underlying().(*types.Interface)
				s.names[parent] = getter.Name()
			}
		}
	}
	// A message names the first list that is found, and it is queries that clients send most.
	if i := slices.IndexFunc(operations, func(getter *types.Func) bool { return getter.Name() == "Query" }); i > 0 {
		operations[0], operations[i] = operations[i], operations[0]
	}
	for _, getter := range operations {
		for _, field := range interfaceMethods(firstResult(getter.Signature())) {
			if getter.Name() != "Entity" { // federation's lookups return no list to the client
				s.reach(firstResult(field.Signature()), getter.Name()+"."+field.Name(), "")
			}
		}
		for ; len(s.queue) > 0; s.queue = s.queue[1:] {
			s.expand(s.queue[0])
		}
	}
	return s
}

func interfaceMethods(t types.Type) []*types.Func {
	if t == nil {
		return nil
	}
	if methods, ok := t.Underlying().(*types.Interface); ok {
		return slices.Collect(methods.Methods())
	}
	return nil
}

// exposedFields reads ComplexityRoot, which has a struct for each type of the schema.
func exposedFields(pkg *types.Package) map[string]map[string]bool {
	exposed := map[string]map[string]bool{}
	root := pkg.Scope().Lookup("ComplexityRoot")
	if root == nil || structOf(root.Type()) == nil {
		return exposed
	}
	for object := range structOf(root.Type()).Fields() {
		if fields := structOf(object.Type()); fields != nil {
			exposed[object.Name()] = map[string]bool{}
			for field := range fields.Fields() {
				exposed[object.Name()][strings.ToLower(field.Name())] = true
			}
		}
	}
	return exposed
}

// hasParent reports whether a generated method resolves a field of one object, or of a batch.
func hasParent(field *types.Func) bool {
	params := field.Signature().Params()
	return params.Len() >= parentParam && (params.At(parentParam-1).Name() == "obj" || params.At(parentParam-1).Name() == "objs")
}

// objectType returns the parent type of a generated method, or nil. The resolver of an input
// field returns only an error.
func objectType(field *types.Func) *types.TypeName {
	if !hasParent(field) || field.Signature().Results().Len() != 2 {
		return nil
	}
	t := field.Signature().Params().At(parentParam - 1).Type()
	if batch, ok := t.(*types.Slice); ok {
		t = batch.Elem()
	}
	return typeName(t)
}

func typeName(t types.Type) *types.TypeName {
	if named := catalog.Named(t); named != nil {
		return named.Obj()
	}
	return nil
}

// parentOf returns the type for one object of which a method resolves a field, or nil.
func (s *schema) parentOf(fn *types.Func) *types.TypeName {
	params, receiver := fn.Signature().Params(), catalog.Named(fn.Signature().Recv().Type())
	if params.Len() < parentParam || receiver == nil || receiver.TypeParams() != nil {
		return nil
	}
	parent := typeName(params.At(parentParam - 1).Type())
	if !s.resolves(parent, fn.Name()) || !types.Implements(types.NewPointer(receiver), s.resolvers[parent]) {
		return nil
	}
	return parent
}

func (s *schema) resolves(parent *types.TypeName, field string) bool {
	if s.resolvers[parent] == nil {
		return false
	}
	obj, _, _ := types.LookupFieldOrMethod(s.resolvers[parent], false, nil, field)
	return obj != nil
}

// reach notes the type of a field. list names a list above the field, or is "".
func (s *schema) reach(t types.Type, field, list string) {
	for range maxDepth {
		if t == nil {
			return
		}
		switch wrapper := t.Underlying().(type) {
		case *types.Slice:
			t, list = wrapper.Elem(), field
		case *types.Pointer:
			t = wrapper.Elem()
		case *types.Chan:
			t = wrapper.Elem()
		default:
			s.note(typeName(t), list)
			return
		}
	}
}

func (s *schema) note(object *types.TypeName, list string) {
	if object == nil || object.Pkg() == nil || summary.IsStandard(object.Pkg().Path()) || s.seen[object] && (list == "" || s.listed[object] != "") {
		return
	}
	s.seen[object], s.listed[object] = true, list
	s.queue = append(s.queue, object)
}

// expand reaches the fields of an object, or the members of an interface or union.
func (s *schema) expand(object *types.TypeName) {
	list, name := s.listed[object], object.Name()
	if resolver := s.resolvers[object]; resolver != nil {
		name = s.names[object]
		for field := range resolver.Methods() {
			if objectType(field) != nil && !isBatch(field) {
				s.reach(firstResult(field.Signature()), name+"."+field.Name(), list)
			}
		}
	}
	if union, ok := object.Type().Underlying().(*types.Interface); ok {
		for _, member := range s.parents {
			if !union.Empty() && types.Implements(types.NewPointer(member.Type()), union) {
				s.note(member, list)
			}
		}
		return
	}
	exposed, known := s.exposed[name]
	for _, field := range promotedFields(object.Type(), maxEmbedding) {
		if (!known || exposed[strings.ToLower(field.Name())]) && !s.resolves(object, field.Name()) {
			s.reach(field.Type(), name+"."+field.Name(), list)
		}
	}
	for bound := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
		if fn, ok := bound.Obj().(*types.Func); ok && exposed[strings.ToLower(fn.Name())] && !s.resolves(object, fn.Name()) {
			s.reach(firstResult(fn.Signature()), name+"."+fn.Name(), list)
		}
	}
}

// isBatch reports whether a resolver is given all parents at once. It returns a result for each,
// which is no list of the schema.
func isBatch(field *types.Func) bool {
	return field.Signature().Params().At(parentParam-1).Name() == "objs"
}

// promotedFields lists the exported fields of a struct and of those that it embeds, to some depth.
func promotedFields(t types.Type, depth int) []*types.Var {
	declared := structOf(t)
	if declared == nil {
		return nil
	}
	var fields []*types.Var
	for field := range declared.Fields() {
		if field.Embedded() && depth > 0 {
			fields = append(fields, promotedFields(field.Type(), depth-1)...)
		} else if field.Exported() {
			fields = append(fields, field)
		}
	}
	return fields
}
