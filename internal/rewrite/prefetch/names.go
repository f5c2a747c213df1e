package prefetch

import (
	"cmp"
	"go/ast"
	"go/types"
	"regexp"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// mapNames gives owners for one row for each key, and dogsByOwnerID for a list, or if the first is taken.
func (l *load) mapNames() (names []string) {
	if l.isTree {
		return []string{"childrenByParent", "loadedChildren"}
	}
	nouns := edit.Plural(l.noun())
	if strings.HasSuffix(l.noun(), "ed") { // as in voted, which has no plural
		return []string{edit.Unexported(l.noun() + "By" + l.keyWord())}
	}
	if len(l.needs) > 0 && l.site.Loop.IsFunction() { // ownerCities
		names = append(names, edit.Unexported(model.Singular(l.needs[len(l.needs)-1].noun())+edit.Exported(nouns)))
	}
	if l.Query.Shape != bykeys.List && !isList(l.Value) {
		names = append([]string{edit.Unexported(nouns)}, names...)
	}
	return append(names, edit.Unexported(nouns+"By"+l.keyWord()))
}

func (l *load) keyNames() (names []string) {
	names = append(names, edit.Unexported(edit.Plural(l.keyWord())))
	if len(l.needs) > 0 {
		names = append(names, edit.Unexported(model.Singular(l.needs[len(l.needs)-1].noun())+edit.Plural(l.keyWord())))
	}
	return append(names, edit.Unexported(model.Singular(l.noun())+edit.Plural(l.keyWord())), edit.Unexported(model.Singular(l.noun())+"Keys"))
}

func (l *load) keyWord() string { return l.keyWordOf(l.Query.Key) }

// keyWordOf gives OwnerID for dog.OwnerID, and also for owner.ID.
func (p *placed) keyWordOf(key ast.Expr) string {
	word := edit.Exported(edit.NameOf(key, "key"))
	if stem, ok := strings.CutSuffix(word, "Id"); ok {
		word = stem + "ID"
	}
	field, isField := key.(*ast.SelectorExpr)
	if !isField || word != "ID" && word != "UID" {
		return word
	}
	holder := edit.NameOf(field.X, "")
	if noun := typeNoun(p.site.Info.TypeOf(field.X)); noun != "" && !isPartOf(holder, noun) {
		holder = noun
	}
	return edit.Exported(holder) + word
}

// noun is the word for what is read: the name of its type, or the user's own if that is a part of it or says more.
func (l *load) noun() string {
	place := l.value.expr
	if place == nil && len(l.Places) == 1 {
		place = l.Places[0].Expr
	}
	var word string
	if place != nil {
		word = strings.TrimSuffix(edit.NameOf(place, ""), "List")
	}
	noun := typeNoun(elementOf(l.Value))
	if edit.IsWord(word) && word != "list" && word != "ids" && (noun == "" || isPartOf(word, noun) || plan.Is[*ast.SelectorExpr](place)) {
		return word
	}
	return cmp.Or(noun, l.Query.Noun, "value")
}

var typeSuffix = regexp.MustCompile(`(.)(Model|Entity|Row|Record)$`)

// typeNoun gives User for *UserModel, and "" for a type that is not the application's.
func typeNoun(t types.Type) string {
	named := catalog.Named(t)
	if named == nil || named.Obj().Pkg() == nil || strings.HasPrefix(plan.TypeName(named), "database/sql.") {
		return ""
	}
	if _, isStruct := named.Underlying().(*types.Struct); !isStruct || plan.TypeName(named) == "time.Time" {
		return ""
	}
	return typeSuffix.ReplaceAllString(named.Obj().Name(), "$1")
}

// isPartOf finds users in SysUser.
func isPartOf(word, name string) bool {
	return edit.IsWord(word) && strings.HasSuffix(edit.Exported(name), edit.Exported(model.Singular(word)))
}

// nameEntry names the variable for an entry of the map, on its way to where the read put it.
func (l *load) nameEntry(fix *edit.Fix) string {
	word := model.Singular(l.noun())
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

// lastWord finds IDs in ownerIDs.
var lastWord = regexp.MustCompile(`[A-Z]+[a-z]*$`)

var wordStart = regexp.MustCompile(`([a-z0-9])([A-Z])`)

// inWords gives "dog toys" for DogToys.
func inWords(name string) string { return strings.ToLower(wordStart.ReplaceAllString(name, "$1 $2")) }
