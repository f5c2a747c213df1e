package bykeys

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A Plural is the form for a list of a function that writes. It returns only an error. Package bulk spells
// its body. Its declaration, and its place in an interface, are those of a many-keys function.
type Plural struct {
	Func  *types.Func
	Param int        // the parameter that varies
	Field *types.Var // set if only this field of it does
	Name  string
}

func (p Plural) request() request {
	return request{fn: p.Func, key: p.Param, field: p.Field, name: p.Name, writes: true}
}

// Element is the type of the list's elements.
func (p Plural) Element() types.Type { return p.request().keyType() }

// Noun says what an element is. A short name of the parameter gives way to that of its type.
func (p Plural) Noun() string {
	name := p.request().keyName()
	switch named := catalog.Named(p.Element()); {
	case named == nil, KindOf(p.Element()) != NoKey:
	case strings.HasSuffix(named.Obj().Name(), "Params"):
		return "row"
	case len(name) < 3, name == "key":
		return edit.Unexported(named.Obj().Name())
	}
	return name
}

// Existing returns the function that has the name already, or nil.
func (p Plural) Existing() *types.Func {
	fn, _ := memberNamed(p.Func, p.Name).(*types.Func)
	return fn
}

// DeclarePlural writes the function beside the original, unless one with just that code is there. below is the
// one that it calls, or nil. body is given the name of the list, and the names in use.
func (m *Module) DeclarePlural(p Plural, below *Batch, body func(fix *edit.Fix, list string, names edit.Names) string) (*Batch, *guard.Refusal) {
	r, pkg, batch := p.request(), m.Declaring(p.Func), &Batch{Name: p.Name}
	decl := pkg.FuncOf(pkg.BodyOf(p.Func))
	fix := pkg.Edits.NewDeclaration(decl, m.fileSubject(pkg.Dir(), ownerOf(p.Func), p.Name))
	if fix == nil {
		return nil, plan.Uneditable(decl.Name)
	}
	names := edit.Names{}
	for n := range ast.Preorder(decl) {
		if id, ok := n.(*ast.Ident); ok && pkg.Info.Selections[selectorOf(pkg.Index, id)] == nil {
			names[id.Name] = true
		}
	}
	list := names.Take(edit.Plural(p.Noun()))
	header := r.signature(parametersOf(fix.Text, decl.Type), list, r.spellKeyType(fix, decl.Type), "")
	if results := p.Func.Signature().Results(); results.At(0).Name() != "" {
		header = strings.TrimSuffix(header, "error") + "(" + results.At(results.Len()-1).Name() + " error)"
	}
	code := fmt.Sprintf("func %s%s {\n%s}\n", receiverText(fix, decl), header, body(fix, list, names))
	if below != nil {
		batch.include(below)
	}
	if existing := p.Existing(); existing != nil && hasCode(pkg, existing, code) {
		return batch, nil
	}
	if memberNamed(p.Func, p.Name) != nil || !m.Claim(pkg, ownerOf(p.Func), p.Name) {
		return nil, nameTaken.Refuse("write-name-taken", decl.Name).Because(p.Name + " does something else, or may")
	}
	comment := r.comment(false)
	if fix.IsBesideGenerated() {
		comment += "//\n" + Comment("It is written by hand, so update it when "+p.Func.Name()+" changes.")
	}
	if fix.Declare(comment + code); fix.Failed() {
		return nil, plan.CannotSpell(decl.Name)
	}
	batch.addPart(fix)
	return batch, nil
}

// selectorOf returns the selection of which a name is the member, or nil.
func selectorOf(x *plan.Index, id *ast.Ident) *ast.SelectorExpr {
	if member, ok := x.Parent(id).(*ast.SelectorExpr); ok && member.Sel == id {
		return member
	}
	return nil
}

// Extend gives an interface the method, and its doubles a loop. derive gives it to a type that reaches the database.
func (m *Module) Extend(p Plural, derive func(method *types.Func, isDecorator bool) (*Batch, *guard.Refusal)) (*Batch, *guard.Refusal) {
	e := &extension{request: p.request(), module: m, pkg: m.Package(p.Func.Pkg()), batch: &Batch{Name: p.Name}}
	if refusal := e.findDeclaration(); refusal != nil {
		return nil, refusal
	}
	if refusal := e.sortTypes(); refusal != nil {
		return nil, refusal
	}
	for _, method := range slices.Concat(e.stores, e.decorators) {
		own, refusal := derive(method, slices.Contains(e.decorators, method))
		if refusal != nil {
			return nil, refusal
		}
		e.batch.include(own)
	}
	return e.batch, e.extend()
}

// writeEach spells the body of a double's method.
func (r request) writeEach(key, keys, setKey, call string) string {
	targets := strings.Repeat("_, ", r.fn.Signature().Results().Len()-1) + "err"
	return fmt.Sprintf("for _, %s := range %s {\n%sif %s := %s; err != nil {\nreturn err\n}\n}\nreturn nil\n}\n", key, keys, setKey, targets, call)
}
