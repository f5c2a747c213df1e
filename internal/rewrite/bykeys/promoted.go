package bykeys

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// An implementation may have a function for many keys that its interface lacks. If that returns the map, the
// interface gains it. If it returns a list, the method that the interface gains calls it. A double cannot be given
// the list's method, as the rows that it makes up need not hold their keys.

// existingBeside returns the sibling of a method that has a body, or nil.
func (m *Module) existingBeside(r request) *existing {
	pkg := m.Declaring(r.fn)
	if !m.Review || pkg == nil || r.field != nil || r.fn.Signature().Recv() == nil {
		return nil
	}
	for _, v := range append(slices.Collect(r.fn.Signature().Params().Variables()), r.fn.Signature().Recv()) {
		if strings.Trim(v.Name(), "_") == "" {
			return nil // it could not be handed on
		}
	}
	return m.judge(m.siblingsIn(pkg.Index).Beside(r.fn, r.key))
}

func (e *existing) hasStandardForm() bool {
	if e == nil || !e.isCalledAsItIs() || e.Func.Signature().Variadic() {
		return false
	}
	return types.Identical(e.Func.Signature().Results().At(0).Type(), types.NewMap(e.KeyType, e.Value))
}

// nameInStores returns the name of the many-keys form that an implementation of an interface's method has, or "".
func (m *Module) nameInStores(r request) string {
	if workspace.InterfaceOf(r.fn) == nil || !m.IsWhole {
		return ""
	}
	for _, r.fn = range m.Behind(r.fn) {
		if e := m.existingBeside(r); e.hasStandardForm() {
			return e.Func.Name()
		}
	}
	return ""
}

// adopt reports whether the member that has the name of the many-keys form can serve as that.
func (f *reading) adopt(member types.Object) bool {
	e := f.module.existingBeside(f.request)
	if !e.hasStandardForm() || e.Func != member || f.batch.checksKeys {
		return false
	}
	f.batch.parts, f.batch.shares, f.batch.Assumes = nil, nil, append(f.batch.Assumes, e.assumptions(true, e.givesList())...)
	return true
}

// through spells the many-keys form as calls of the sibling.
func (f *reading) through(e *existing, fix *edit.Fix) string {
	f.batch.parts, f.batch.shares, f.batch.Assumes = nil, nil, append(f.batch.Assumes, e.assumptions(false, false)...)
	params := parametersOf(fix.Text, f.decl.Type)
	w := newWriter(fix, e.query, []ast.Node{f.decl.Recv, f.decl.Type.Params}, func(*ast.Ident) bool { return false })
	w.keys, w.keyType, w.Key = w.Name(edit.Plural(f.keyName())), params[f.key].typ, f.keyName()
	w.rows, w.Row, w.Err = w.Name("result"), w.Name("row"), w.Name("err")
	w.Fail = "return nil, " + w.Err + "\n"
	e.query.Fetch = func(w *Writer) string {
		var args []string
		for _, p := range params {
			args = append(args, p.name)
		}
		args[f.key] = argumentOf(fix, e.Sibling, f.key, w.Chunk)
		return e.fetch(w, f.fn.Signature().Recv().Name()+"."+e.Func.Name()+"("+strings.Join(args, ", ")+")")
	}
	valueType := fix.Text(f.decl.Type.Results.List[0].Type)
	header := "func " + receiverText(fix, f.decl) + f.signature(params, w.keys, w.keyType, valueType)
	return header + " {\n" + w.fetchAll(f.module, valueType, e.KeyType, false) + "return " + w.rows + ", nil\n}\n"
}
