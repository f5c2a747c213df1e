package rawsql

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// Where sqlx fills a row by name, the loader puts the value in a struct with a field for each added
// column. The handle's mapper has to find those fields, and no others, under the columns' names.

func (b *batch) usesMapper() bool { return b.byName || b.selects() }

func (b *batch) checkMapping(site *plan.Site) *guard.Refusal {
	if !b.usesMapper() {
		return nil
	}
	if use := mapperUse(site); use != nil {
		return ownMapper.Refuse("sqlx-own-mapper", use)
	}
	for _, column := range []string{b.keyed.Aliases.Key, b.keyed.Aliases.Rank} {
		if field := fieldFor(b.values[0].typ, column); field != nil {
			return nameTaken.Refuse("sqlx-field-named-like-alias", b.dests[0]).Because("field " + field.Name())
		}
	}
	return nil
}

// mapperUse finds where the package builds or sets a mapper, which may read other tags or none.
// NameMapper and MapperFunc do no harm: they apply only to fields that have no db tag.
func mapperUse(site *plan.Site) *ast.Ident {
	for _, pkg := range site.Pkg.Types.Imports() {
		if catalog.Owner(pkg.Path()) != catalog.Sqlx {
			continue
		}
		for _, name := range pkg.Scope().Names() {
			obj := pkg.Scope().Lookup(name)
			if !strings.HasPrefix(name, "NewMapper") {
				obj, _, _ = types.LookupFieldOrMethod(obj.Type(), true, pkg, "Mapper")
			}
			if uses := site.Uses(obj); len(uses) > 0 {
				return uses[0]
			}
		}
	}
	return nil
}

var tagPair = regexp.MustCompile(`(\w+):"([^",]*)`)

// mappedFields visits the fields that sqlx may fill in a value, with those of embedded structs.
func mappedFields(t types.Type, visit func(field *types.Var, tag string)) {
	fields, ok := t.Underlying().(*types.Struct)
	if !ok || !isMapped(t) {
		return
	}
	for i := range fields.NumFields() {
		visit(fields.Field(i), fields.Tag(i))
		if fields.Field(i).Embedded() {
			mappedFields(fields.Field(i).Type(), visit)
		}
	}
}

// fieldFor returns a field that some mapper would fill from a column, or nil.
func fieldFor(t types.Type, column string) (found *types.Var) {
	fold := func(name string) string { return strings.ToLower(strings.ReplaceAll(name, "_", "")) }
	mappedFields(t, func(field *types.Var, tag string) {
		names := []string{fold(field.Name())}
		for _, pair := range tagPair.FindAllStringSubmatch(tag, -1) {
			names = append(names, fold(pair[2]))
		}
		if slices.Contains(names, fold(column)) {
			found = field
		}
	})
	return found
}

// columnTag returns the tag of a field that is added beside a value. Another package may have given
// the handle a mapper for json tags, or for any that the value has.
func columnTag(beside types.Type, column string) string {
	keys := []string{"db", "json"}
	mappedFields(beside, func(_ *types.Var, tag string) {
		for _, pair := range tagPair.FindAllStringSubmatch(tag, -1) {
			if !slices.Contains(keys, pair[1]) {
				keys = append(keys, pair[1])
			}
		}
	})
	return "`" + strings.Join(keys, `:"`+column+`" `) + `:"` + column + "\"`"
}
