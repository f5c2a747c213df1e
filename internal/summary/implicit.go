package summary

import (
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/hazard"
)

// A calledBy lists the methods that some code calls on the values that it is given, by reflection
// or through any, so that no call of them is seen.
type calledBy string

const (
	calledToPrint  calledBy = "String Error Format GoString Write MarshalJSON MarshalText LogValue Handle Fire"
	calledToDecode calledBy = "UnmarshalJSON UnmarshalText UnmarshalYAML UnmarshalXML UnmarshalBinary GobDecode"
	calledOnRows   calledBy = "Scan Value AfterFind AfterLoad AfterSet BeforeSet AfterScanRow BeforeScanRow AfterSelect BeforeSelect"
)

// A decoding is a call such as json.Unmarshal.
type decoding struct{ callee *types.Func }

func decodes(fn *types.Func) bool {
	return slices.ContainsFunc([]string{"Unmarshal", "Decode", "Bind", "ShouldBind"}, func(verb string) bool { return strings.HasPrefix(fn.Name(), verb) })
}

func (d decoding) judge(v *verdict, m *mark) {
	if v.mayRunWritingMethod(m.in.pkg.types, calledToDecode) {
		v.add(hazard.Writes, "a method that "+d.callee.Name()+" may call")
	}
}

// mayRunWritingMethod reports whether a package can meet, in one binary, a type with such a method
// that writes to the database.
func (p *Program) mayRunWritingMethod(pkg *types.Package, methods calledBy) bool {
	meets := p.meetsWriter[methods]
	if meets == nil {
		meets = p.linkedWith(p.implicitWriters(methods))
		p.meetsWriter[methods] = meets
	}
	return meets[pkg.Path()]
}

// linkedWith returns the packages that can be in one binary with one of these.
func (p *Program) linkedWith(paths []string) map[string]bool {
	meets := map[string]bool{}
	for i := 0; i < len(p.ordered) && len(paths) > 0; i++ {
		linked := importedBy(p.ordered[i].types)
		if slices.ContainsFunc(paths, func(path string) bool { return linked[path] }) {
			maps.Copy(meets, linked)
		}
	}
	return meets
}

// implicitWriters returns the packages of those types.
func (p *Program) implicitWriters(methods calledBy) (paths []string) {
	if p.byMethod == nil {
		p.indexWiring()
	}
	for name := range strings.FieldsSeq(string(methods)) {
		for _, t := range p.byMethod[name] {
			obj, _, _ := types.LookupFieldOrMethod(t, true, nil, name)
			method, ok := obj.(*types.Func)
			if ok && isHook(method) && slices.ContainsFunc(p.Sends(method), func(s Sent) bool { return s.Query.Write }) {
				paths = append(paths, t.Obj().Pkg().Path())
			}
		}
	}
	return paths
}

// isHook tells the methods that a library calls from an application's own with an everyday name.
func isHook(method *types.Func) bool {
	params := types.TypeString(method.Signature().Params(), (*types.Package).Name)
	switch method.Name() {
	case "Handle":
		return strings.Contains(params, "slog.Record")
	case "Fire":
		return strings.Contains(params, "logrus.Entry")
	case "Write":
		return !isAbstract(method) && method.Signature().Params().Len() == 1 && strings.HasSuffix(params, "[]byte)")
	case "Scan":
		return !isAbstract(method) && method.Signature().Params().Len() == 1 && !strings.Contains(params, "Context")
	}
	return !isAbstract(method)
}

// importedBy returns the paths of a package and of all that it imports, directly or not.
func importedBy(root *types.Package) map[string]bool {
	paths := map[string]bool{root.Path(): true}
	for work := []*types.Package{root}; len(work) > 0; work = work[1:] {
		for _, imported := range work[0].Imports() {
			if !paths[imported.Path()] {
				paths[imported.Path()], work = true, append(work, imported)
			}
		}
	}
	return paths
}
