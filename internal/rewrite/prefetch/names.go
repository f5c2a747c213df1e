package prefetch

import (
	"cmp"
	"go/ast"
	"go/types"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// nameMap gives owners for one row for each key, and dogsByOwnerID for a list, or if the first is taken.
func (l *load) nameMap(fix *edit.Fix) {
	nouns := edit.Plural(l.noun())
	byKey := edit.Unexported(nouns + "By" + l.keyWord())
	if l.Query.Shape == bykeys.List || isList(l.Value) {
		l.name = fix.Local(byKey, byKey)
	} else {
		l.name = fix.Local(edit.Unexported(nouns), byKey)
	}
}

func (l *load) nameKeys(fix *edit.Fix) string {
	return fix.Local(edit.Unexported(edit.Plural(l.keyWord())), edit.Unexported(edit.Singular(l.noun())+"Keys"))
}

// keyWord gives OwnerID for dog.OwnerID, and also for owner.ID.
func (l *load) keyWord() string {
	word := edit.Exported(edit.NameOf(l.Query.Key, "key"))
	if stem, ok := strings.CutSuffix(word, "Id"); ok {
		word = stem + "ID"
	}
	field, isField := l.Query.Key.(*ast.SelectorExpr)
	if !isField || word != "ID" && word != "UID" {
		return word
	}
	holder := edit.NameOf(field.X, "")
	if named := catalog.Named(l.site.Info.TypeOf(field.X)); named != nil && !edit.IsWord(holder) {
		holder = named.Obj().Name()
	}
	return edit.Exported(holder) + word
}

// noun is the user's word for what is read.
func (l *load) noun() string {
	var word string
	if l.value.expr != nil {
		word = edit.NameOf(l.value.expr, "")
	} else if len(l.Places) == 1 {
		word = edit.NameOf(l.Places[0].Expr, "")
	}
	if edit.IsWord(word) && !strings.HasSuffix(strings.ToLower(word), "list") {
		return word
	}
	if named := catalog.Named(elementOf(l.Value)); named != nil && !strings.HasPrefix(plan.TypeName(named), "database/sql.") {
		return named.Obj().Name()
	}
	return cmp.Or(l.Query.Noun, "value")
}

// nameEntry names the variable for an entry of the map, on its way to where the read put it.
func (l *load) nameEntry(fix *edit.Fix) string {
	word := edit.Singular(l.noun())
	if isList(l.Value) {
		word = edit.Plural(l.noun())
	}
	return fix.Local(edit.Unexported(word), "loaded"+edit.Exported(word))
}

func elementOf(t types.Type) types.Type {
	if list, ok := t.Underlying().(*types.Slice); ok {
		return list.Elem()
	}
	return t
}
