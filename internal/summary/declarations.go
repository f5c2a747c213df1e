package summary

import (
	"go/ast"
	"go/types"
	"regexp"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/directive"
	"github.com/nplusonelint/nplusonelint/internal/source"
)

var (
	doubleType    = regexp.MustCompile(`^(?i:mock|fake|stub|dummy|spy)([A-Z_0-9]|$)|(Mock|Fake|Stub|Spy)$`)
	doublePackage = regexp.MustCompile(`(^|/|_)(mocks?|fakes?|stubs?|testutils?|testhelpers?|testing)($|/|_)|(mocks?|fakes|[^esot]test|storetest|repotest)$`)
)

// readDeclarations takes from the syntax what SSA drops: directives, which types are test doubles, and
// assertions of the form var _ Store = (*sqlStore)(nil).
func (p *Package) readDeclarations(src *source.Package, file *ast.File) {
	for query := range directive.Queries(file) {
		if fn, ok := src.Info.Defs[query.Name].(*types.Func); ok {
			p.stated = append(p.stated, statedFunction(fn, query.Access))
		}
	}
	for _, field := range directive.Fields(file) {
		for i := 0; i < len(field.Names) && directive.MarksFixed(field); i++ {
			if variable, ok := src.Info.Defs[field.Names[i]].(*types.Var); ok {
				p.fixed = append(p.fixed, variable)
			}
		}
	}
	inTest := p.isTestFile(file.Pos())
	allDoubles := inTest || holdsDoubles(src)
	for _, decl := range file.Decls {
		decl, ok := decl.(*ast.GenDecl)
		if !ok {
			continue
		}
		for _, spec := range decl.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				if obj := src.Info.Defs[spec.Name]; obj != nil && (allDoubles || doubleType.MatchString(obj.Name())) {
					p.doubles = append(p.doubles, objectID(obj))
				}
			case *ast.ValueSpec:
				if inTest || spec.Type == nil || len(spec.Values) != 1 || spec.Names[0].Name != "_" {
					continue
				}
				from, to := src.Info.TypeOf(spec.Values[0]), src.Info.TypeOf(spec.Type)
				if from != nil && to != nil && types.IsInterface(to) {
					p.conversions = append(p.conversions, conversion{from, to})
				}
			}
		}
	}
}

func holdsDoubles(src *source.Package) bool {
	return doublePackage.MatchString(strings.TrimPrefix(src.Types.Path(), src.Module))
}
