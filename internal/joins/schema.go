package joins

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/source"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

type cardinality uint8

const (
	undeclared cardinality = iota
	toOne
	toMany
)

// A schema is what a package declares of its tables: in its own structs, those of the packages
// of its module that it imports, and its CREATE statements. It is read on first use.
type schema struct {
	pkg    *source.Package
	models map[string][]*types.Named // by noun
	unique map[string]bool           // by "table.column"
}

func (s *schema) read() {
	s.models, s.unique = map[string][]*types.Named{}, map[string]bool{}
	s.addModels(s.pkg.Types)
	for _, imported := range s.pkg.Types.Imports() {
		if s.pkg.Module != "" && strings.HasPrefix(imported.Path()+"/", s.pkg.Module+"/") {
			s.addModels(imported)
		}
	}
	for expr, typed := range s.pkg.Info.Types {
		if literal, ok := expr.(*ast.BasicLit); ok && literal.Kind == token.STRING && typed.Value != nil {
			if text := constant.StringVal(typed.Value); containsFold(text, "create ") {
				for _, column := range sqltext.UniqueColumns(text) {
					s.unique[column] = true
				}
			}
		}
	}
}

func (s *schema) addModels(pkg *types.Package) {
	for _, name := range pkg.Scope().Names() {
		typeName, ok := pkg.Scope().Lookup(name).(*types.TypeName)
		if !ok || pkg != s.pkg.Types && !typeName.Exported() {
			continue
		}
		if named := structOf(typeName.Type()); named != nil {
			s.models[noun(name)] = append(s.models[noun(name)], named)
		}
	}
}

// relation says how many rows of child a parent has. A list of a table beyond child makes child a link.
func (s *schema) relation(parent, child *Table, foreign string, beyond []*Table) cardinality {
	if s.models == nil {
		s.read()
	}
	if s.unique[unqualified(child.table)+"."+foreign] ||
		slices.ContainsFunc(s.models[noun(child.table)], func(t *types.Named) bool { return isUnique(t, foreign) }) {
		return toOne
	}
	found := undeclared
	for _, owner := range s.models[noun(parent.table)] {
		for field := range owner.Underlying().(*types.Struct).Fields() {
			held, isList := RowType(field.Type())
			if held == nil {
				continue
			}
			holds := func(t *Table) bool { return t.Is(held.Obj().Name()) || t.Is(field.Name()) }
			switch {
			case isList && (holds(child) || slices.ContainsFunc(beyond, holds)):
				return toMany
			case holds(child):
				found = toOne
			}
		}
	}
	return found
}

func isUnique(t *types.Named, column string) bool {
	if m := model.GORM(t); m != nil && m.Column(column) != nil && m.IsUnique(m.Column(column)) {
		return true
	}
	if m := model.Bun(t); m != nil && m.IsUnique(m.Column(column)) {
		return true
	}
	m := model.Xorm(t)
	return m != nil && m.Lookup(column) != nil && m.IsUnique(m.Lookup(column))
}

// RowType returns the named struct that t is, points to or is a slice of, or nil.
func RowType(t types.Type) (row *types.Named, isList bool) {
	if t == nil {
		return nil, false
	}
	if list, ok := model.Deref(t).Underlying().(*types.Slice); ok {
		return structOf(list.Elem()), true
	}
	return structOf(t), false
}

func structOf(t types.Type) *types.Named {
	if named := catalog.Named(t); named != nil {
		if _, ok := named.Underlying().(*types.Struct); ok {
			return named
		}
	}
	return nil
}

func containsFold(text, lower string) bool { return strings.Contains(strings.ToLower(text), lower) }
