package edit

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/nplusonelint/nplusonelint/internal/model"
)

// Names is a set of identifiers in use.
type Names map[string]bool

// Take adds and returns name, with a number after it if it is in use.
func (n Names) Take(name string) string {
	name = unused(name, n)
	n[name] = true
	return name
}

func (n Names) addAll(root ast.Node) {
	for node := range ast.Preorder(root) {
		if id, ok := node.(*ast.Ident); ok {
			n[id.Name] = true
		}
	}
}

func unused(base string, sets ...Names) string { return numbered(base, firstUnused(base, 1, sets...)) }

func numbered(base string, n int) string {
	if n == 1 {
		return base
	}
	return base + strconv.Itoa(n)
}

func firstUnused(base string, from int, sets ...Names) int {
	for n := from; ; n++ {
		name := numbered(base, n)
		inUse := slices.ContainsFunc(sets, func(set Names) bool { return set[name] })
		if !inUse && !token.IsKeyword(name) && types.Universe.Lookup(name) == nil {
			return n
		}
	}
}

// Global returns a name to declare in the package. It prefers name, and then the alternative.
func (f *Fix) Global(name, alternative string) string {
	if f.pkg.taken[name] || f.globals[name] {
		name = alternative
	}
	f.pkg.numbers[name] = firstUnused(name, max(1, f.pkg.numbers[name]), f.pkg.taken)
	name = numbered(name, firstUnused(name, f.pkg.numbers[name], f.pkg.taken, f.globals, f.locals))
	f.globals[name], f.mentioned[name] = true, true
	return name
}

// Local returns a name to declare in the function: the first of the wishes that is free, or the last with a number.
func (f *Fix) Local(wishes ...string) string {
	taken := f.takenLocally()
	// Another fix may come to mention any name of the package here.
	isFree := func(name string) bool {
		return !f.pkg.declares(name) && unused(name, taken, f.globals, f.locals) == name
	}
	var name string
	if i := slices.IndexFunc(wishes, isFree); i >= 0 {
		name = wishes[i]
	}
	for n := 2; name == ""; n++ {
		if next := numbered(wishes[len(wishes)-1], n); isFree(next) {
			name = next
		}
	}
	f.locals[name] = true
	return name
}

// DeclareWithin promises that the fix's variables go into one block, so that they may have the names of another block's.
func (f *Fix) DeclareWithin(block ast.Node) { f.block = block }

// A declared is what one fix has declared in a block.
type declared struct {
	block ast.Node
	names Names
}

func (f *Fix) takenLocally() Names {
	taken := maps.Clone(f.pkg.namesIn(f.block))
	for scope := f.pkg.source.Types.Scope().Innermost(f.block.Pos()); scope != nil && scope.Pos() >= f.fn.Pos(); scope = scope.Parent() {
		for _, name := range scope.Names() {
			taken[name] = true
		}
	}
	for _, other := range f.pkg.locals[f.fn] {
		if other.block.Pos() < f.block.End() && f.block.Pos() < other.block.End() {
			maps.Copy(taken, other.names)
		}
	}
	return taken
}

func (p *Package) namesIn(block ast.Node) Names {
	if p.mentions[block] == nil {
		p.mentions[block] = Names{}
		p.mentions[block].addAll(block)
	}
	return p.mentions[block]
}

// Reserve records names that the fix declares in the function, and that were chosen elsewhere.
func (f *Fix) Reserve(names ...string) {
	for _, name := range names {
		f.locals[name] = true
	}
}

// Mention records that new code refers to a declaration of the package, and returns its name.
func (f *Fix) Mention(name string) string {
	f.mentioned[name] = true
	return name
}

// Scope returns the names that a new function must not declare: all that the fix has mentioned.
func (f *Fix) Scope() Names { return maps.Clone(f.mentioned) }

// HasBuiltin reports whether the package leaves a predeclared name alone.
func (f *Fix) HasBuiltin(name string) bool { return !f.pkg.declares(name) }

// Need fails the fix if the package redeclares one of these predeclared names.
func (f *Fix) Need(builtins ...string) {
	for _, name := range builtins {
		f.failed = f.failed || !f.HasBuiltin(name)
	}
}

// NeedAt fails the fix if, at pos, the function hides a name that these expressions use.
func (f *Fix) NeedAt(pos token.Pos, exprs ...string) {
	pkg := f.pkg.source.Types.Scope()
	for _, code := range exprs {
		expr, err := parser.ParseExpr(code)
		scope := pkg.Innermost(pos)
		if err != nil || scope == nil {
			f.failed = true
			return
		}
		names := Names{}
		names.addAll(expr)
		for name := range names {
			_, obj := scope.LookupParent(name, pos)
			f.failed = f.failed || obj != nil && f.fn.Pos() <= obj.Pos() && obj.Pos() < f.fn.End()
		}
	}
}

// Exported turns a name such as owner_id or ownerID into OwnerID.
func Exported(name string) string {
	var joined strings.Builder
	for _, word := range strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		if slices.Contains([]string{"id", "uid", "url", "uuid", "ip", "api", "db"}, word) {
			word = strings.ToUpper(word)
		}
		first, size := utf8.DecodeRuneInString(word)
		joined.WriteString(string(unicode.ToUpper(first)) + word[size:])
	}
	if !token.IsExported(joined.String()) {
		return "X" + joined.String()
	}
	return joined.String()
}

// Unexported turns a name such as owner_id, OwnerID or URLPath into ownerID or urlPath.
func Unexported(name string) string {
	runes := []rune(Exported(name))
	for i := 0; i < len(runes) && unicode.IsUpper(runes[i]); i++ {
		if rest := string(runes[i+1:]); i > 0 && rest != "" && rest != "s" && unicode.IsLower(runes[i+1]) {
			break
		}
		runes[i] = unicode.ToLower(runes[i])
	}
	return string(runes)
}

// Plural returns a regular English plural; a noun that is one stays as it is.
func Plural(noun string) string {
	switch stem, ok := strings.CutSuffix(noun, "y"); {
	case model.Singular(noun) != noun, strings.HasSuffix(strings.ToLower(noun), "children"), strings.HasSuffix(strings.ToLower(noun), "people"):
		return noun
	case ok && stem != "" && !strings.ContainsAny(stem[len(stem)-1:], "aeou"):
		return stem + "ies"
	case strings.HasSuffix(noun, "s"), strings.HasSuffix(noun, "x"), strings.HasSuffix(noun, "ch"):
		return noun + "es"
	}
	return noun + "s"
}

// NameOf returns the word by which the user knows a value: OwnerID for int64(d.OwnerID.Int32).
// It returns fallback if there is none.
func NameOf(e ast.Expr, fallback string) string {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return e.Name
	case *ast.SelectorExpr:
		if slices.Contains([]string{"Int64", "Int32", "Int16", "V"}, e.Sel.Name) {
			return NameOf(e.X, fallback)
		}
		return e.Sel.Name
	case *ast.StarExpr:
		return NameOf(e.X, fallback)
	case *ast.UnaryExpr:
		return NameOf(e.X, fallback)
	case *ast.IndexExpr:
		return model.Singular(NameOf(e.X, fallback))
	case *ast.CallExpr:
		if len(e.Args) == 1 {
			return NameOf(e.Args[0], fallback)
		}
	}
	return fallback
}

// IsWord reports whether a name says what its value is, unlike o, res or tmp.
func IsWord(name string) bool {
	return len(name) > 2 && !slices.Contains([]string{"row", "res", "ret", "val", "obj", "out", "tmp", "rec", "item", "data"}, strings.ToLower(name))
}
