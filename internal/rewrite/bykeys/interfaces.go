package bykeys

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

const (
	// NeedsModule is the refusal of a host that has one package, where the command may have a fix.
	NeedsModule guard.Reason = "the fix would need other packages"

	fixedInterface guard.Reason = "the interface cannot be given another method"
	unlikeStores   guard.Reason = "the implementations differ on a missing row"
)

// An extension gives an interface a many-keys method, and gives that to every type that has the original:
//
//   - A type that reaches the database gets the many-keys form of its own method. So does a decorator,
//     which therefore is never bypassed, even if it embeds the interface.
//   - Any other, such as a test double, gets a loop over its own method (doubles.go).
type extension struct {
	request
	module *Module
	pkg    *workspace.Package
	spec   *ast.TypeSpec
	method *ast.Field
	batch  *Batch

	stores, decorators, doubles []*types.Func
}

func (m *Module) ofInterface(r request) (*Batch, *guard.Refusal) {
	e := &extension{request: r, module: m, pkg: m.Package(r.fn.Pkg())}
	e.batch = &Batch{Name: r.name, Key: r.keyType(), Value: r.fn.Signature().Results().At(0).Type()}
	for _, step := range []func() *guard.Refusal{e.findDeclaration, e.sortTypes, e.deriveStores, e.deriveDecorators, e.extend} {
		if refusal := step(); refusal != nil {
			return nil, refusal
		}
	}
	return e.batch, nil
}

func (e *extension) findDeclaration() *guard.Refusal {
	if !e.module.IsWhole {
		return NeedsModule.Refuse("bykeys-implementations-unseen", nil)
	}
	for n := range ast.Preorder(e.pkg.Pkg.FileAt(e.fn.Pos())) {
		if field, ok := n.(*ast.Field); ok && len(field.Names) == 1 && e.pkg.Info.Defs[field.Names[0]] == e.fn {
			e.method = field
			e.spec, _ = e.pkg.Parent(e.pkg.Parent(e.pkg.Parent(field))).(*ast.TypeSpec)
		}
	}
	if e.spec == nil || e.pkg.FuncOf(e.spec) != nil {
		return fixedInterface.Refuse("bykeys-interface-unnamed", nil)
	}
	return fixedInterface.RefuseIf("bykeys-interface-generated", e.spec.Name, ast.IsGenerated(e.pkg.Pkg.FileAt(e.fn.Pos())))
}

func (e *extension) sortTypes() *guard.Refusal {
	for _, method := range e.module.Behind(e.fn) {
		pkg := e.module.Declaring(method)
		switch {
		case pkg == nil: // another interface's, whose values would no longer fit, or a dependency's
			return fixedInterface.Refuse("bykeys-implementation-not-editable", nil).Because(catalog.DisplayName(catalog.Callee{Func: method}))
		case e.callsInterface(pkg, method):
			e.decorators = append(e.decorators, method)
		case pkg.Sends(pkg.BodyOf(method)):
			e.stores = append(e.stores, method)
		default:
			e.doubles = append(e.doubles, method)
		}
	}
	return fixedInterface.RefuseIf("bykeys-no-implementation", e.spec.Name, len(e.stores) == 0)
}

func (e *extension) callsInterface(pkg *workspace.Package, method *types.Func) bool {
	return slices.ContainsFunc(pkg.Uses(e.fn), func(use *ast.Ident) bool { return plan.Within(pkg.BodyOf(method), use.Pos()) })
}

func (e *extension) deriveStores() *guard.Refusal {
	for i, method := range e.stores {
		own, refusal := e.of(method)
		if refusal != nil {
			return refusal
		}
		if i == 0 {
			e.batch.Miss, e.batch.Failure, e.batch.NotPostgres, e.batch.shares = own.Miss, own.Failure, own.NotPostgres, own.shares
		}
		if refusal := e.merge(method, own); refusal != nil {
			return refusal
		}
	}
	return nil
}

// deriveDecorators lets each rely on what the stores give, and then checks that it gives the same.
func (e *extension) deriveDecorators() *guard.Refusal {
	provisional := *e.batch
	provisional.parts, provisional.Assumes = nil, nil
	e.module.derived[e.request] = derivation{batch: &provisional}
	var refusal *guard.Refusal
	for i := 0; i < len(e.decorators) && refusal == nil; i++ {
		var own *Batch
		if own, refusal = e.of(e.decorators[i]); refusal == nil {
			refusal = e.merge(e.decorators[i], own)
		}
	}
	// A loop that calls a decorator directly needs the whole extension, and so do those of its layers.
	for r, d := range e.module.derived {
		if d.batch != nil && d.batch != &provisional && slices.Contains(e.decorators, r.fn) {
			delete(e.module.derived, r)
		}
	}
	return refusal
}

func (e *extension) of(method *types.Func) (*Batch, *guard.Refusal) {
	r := e.request
	r.fn = method
	return e.module.named(r)
}

// merge keeps what holds for all implementations.
func (e *extension) merge(method *types.Func, own *Batch) *guard.Refusal {
	b := e.batch
	if own.Miss.IsError() != b.Miss.IsError() {
		return unlikeStores.Refuse("bykeys-misses-differ", nil).Because(catalog.DisplayName(catalog.Callee{Func: method}))
	}
	if own.Miss.Err.Is != b.Miss.Err.Is {
		b.Miss.Err = set
	}
	if own.Miss.code != b.Miss.code {
		b.Miss.code = nil
	}
	if own.Failure.IsNot != b.Miss.Err.Is {
		b.Failure = set
	}
	if len(e.stores)+len(e.decorators) > 1 {
		b.shares = nil
	}
	b.Miss.Err.Wrapped = b.Miss.Err.Wrapped || own.Miss.Err.Wrapped && b.Miss.Err.Is != nil
	b.Miss.HasValue, b.Miss.Acts = b.Miss.HasValue || own.Miss.HasValue, b.Miss.Acts || own.Miss.Acts
	b.NotPostgres = b.NotPostgres && own.NotPostgres
	b.include(own)
	return nil
}

// extend leaves alone an interface that an earlier run has extended: each store has been seen to have the very method.
func (e *extension) extend() *guard.Refusal {
	if memberNamed(e.fn, e.name) != nil {
		return nameTaken.RefuseIf("bykeys-interface-has-name", e.spec.Name, len(e.batch.parts) > 0)
	}
	// Only the position matters, and that the names of the declaration are kept.
	fix := e.pkg.Edits.NewFix(&ast.FuncDecl{Name: e.spec.Name, Type: &ast.FuncType{Func: e.spec.Pos(), Params: &ast.FieldList{}}, Body: &ast.BlockStmt{Rbrace: e.spec.End() - 1}})
	if fix == nil {
		return plan.Uneditable(e.spec.Name)
	}
	single, _ := e.method.Type.(*ast.FuncType)
	code := e.signature(parametersOf(fix.Text, single), edit.Plural(e.keyName()), e.spellKeyType(fix, single), fix.Text(single.Results.List[0].Type))
	if e.method.Doc != nil {
		code = "\n" + e.comment(e.batch.Miss.IsError() || e.fn.Signature().Results().Len() == 3) + code
	}
	fix.AddMethod(e.method, code)
	e.batch.addPart(fix)
	if e.isOpenToOtherModules() {
		e.batch.assume("no other module implements "+e.spec.Name.Name, fixedInterface.Refuse("bykeys-interface-exported", e.spec.Name))
	}
	return e.extendDoubles()
}

// isOpenToOtherModules also counts an interface without an exported name: func New(s store) takes any type with its methods.
func (e *extension) isOpenToOtherModules() bool {
	return e.module.IsLibrary() && e.fn.Exported() && !strings.Contains(e.fn.Pkg().Path()+"/", "/internal/")
}
