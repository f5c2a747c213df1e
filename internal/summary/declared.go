package summary

import (
	"fmt"
	"go/types"
	"path"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/directive"
	"github.com/nplusonelint/nplusonelint/internal/hazard"
	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// A Declaration says what the functions with some name do, in place of their code.
type Declaration struct {
	text, pattern string
	used          bool
	access        directive.Access
}

// ParseDeclaration reads an entry of -queries: "path/to/pkg.Func" or "path/to/pkg.Type.Method",
// where * stands for any run of characters within a name, then optionally "=read" (the
// default), "=write" or "=none".
func ParseDeclaration(text string) (Declaration, error) {
	name, word, explicit := strings.Cut(text, "=")
	d := Declaration{text: text, access: directive.Read}
	if explicit {
		var ok bool
		if d.access, ok = directive.ParseAccess(word); !ok {
			return d, fmt.Errorf("%q: after = must come read, write or none", text)
		}
	}
	// go/types spells a method (*path/to/pkg.Type).Method.
	d.pattern = strings.NewReplacer("(*", "", "(", "", ")", "").Replace(name)
	_, last := path.Split(d.pattern)
	if _, err := path.Match(d.pattern, ""); err != nil || !strings.Contains(strings.Trim(last, "."), ".") || strings.ContainsAny(name, " :") {
		return d, fmt.Errorf("%q: want package.Func or package.Type.Method, optionally followed by =read, =write or =none", text)
	}
	return d, nil
}

// matches also accepts a pattern that leaves out the first elements of the import path.
func (d Declaration) matches(fn *types.Func) bool {
	name := objectID(fn)
	if recv := fn.Signature().Recv(); recv != nil {
		if catalog.Named(recv.Type()) == nil {
			return false
		}
		name = typeID(recv.Type()) + "." + fn.Name()
	}
	for more := true; more; _, name, more = strings.Cut(name, "/") {
		if ok, _ := path.Match(d.pattern, name); ok {
			return true
		}
	}
	return false
}

// declared returns the summary that an option or a directive gives to a function, or nil.
func (p *Program) declared(id string, fn *types.Func) *function {
	f, known := p.stated[id]
	if known || len(p.declarations) == 0 {
		return f
	}
	for i, d := range p.declarations {
		if d.matches(fn) {
			f, p.declarations[i].used = statedFunction(fn, d.access), true
		}
	}
	p.stated[id] = f
	return f
}

// statedFunction makes the summary of a function that is a query itself, keyed on all its arguments.
func statedFunction(fn *types.Func, access directive.Access) *function {
	f := &function{id: funcID(fn), obj: fn, stated: access, solution: solution{state: settled}}
	switch access {
	case directive.None:
		return f
	case directive.Read:
		f.results = [][]origin{only(fromRows)}
		f.hazards = &hazard.Set{hazard.Reads: fn.Name(), hazard.InTransaction: fn.Name()}
	case directive.Write:
		f.hazards = &hazard.Set{hazard.Writes: fn.Name()}
	}
	f.effects = []effect{{Query: Query{Write: access == directive.Write}, Key: loops.Params}}
	if params := fn.Signature().Params(); access == directive.Read {
		first := 0
		if fn.Signature().Recv() != nil {
			first = 1
		}
		for i := range params.Len() {
			if _, isPointer := params.At(i).Type().(*types.Pointer); !isPointer { // it may be a destination
				f.effects[0].Inputs = append(f.effects[0].Inputs, keyInput{Param: first + i})
			}
		}
	}
	return f
}

// UnusedDeclarations returns the entries of -queries that name no function that the program calls.
func (p *Program) UnusedDeclarations() []string {
	for _, pkg := range p.ordered {
		for i := 0; i < len(pkg.funcs) && len(p.declarations) > 0; i++ {
			for _, c := range pkg.funcs[i].calls {
				p.callee(c)
			}
		}
	}
	var unused []string
	for _, d := range p.declarations {
		if !d.used {
			unused = append(unused, d.text)
		}
	}
	return unused
}
