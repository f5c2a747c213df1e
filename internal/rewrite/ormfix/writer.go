package ormfix

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"strconv"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// Code is a library's part of a loader. In it, $name is a variable, which is renamed if it would
// hide something. $chunk holds some keys, and the lookup receives $id and $dest.
type Code struct {
	Row    string // the type of an element of $rows
	Before string // runs before Fetch
	Fetch  string // a simple statement that sets $rows and $err
	After  string // runs before the rows are stored
	Store  string // puts $row in $found
	Last   string // runs after all chunks
	Value  string // the type of an element of $found

	Result, Zero string // what the call returns beside its error, if anything, and its zero value
	Answer       string // the lookup's statements, in which $entry and $ok are the map's results for $id
	Entry        string // a name for $entry

	Original func() string // spells the query for $id alone, and imports what that needs
	Rereads  bool          // Answer runs Original for every key that is not in $found

	KeyUses int // how often the statement lists the keys, if more than once
}

// A Writer spells the code of one loader.
type Writer struct {
	*edit.Fix
	read     *Read
	key      types.Type
	isolates bool
	names    map[string]string // what a variable would like to be called
}

const (
	// maxKeys leaves room for other parameters below emit.MaxParameters.
	maxKeys = 32000

	// dollar stands for a $ in the user's text. Go source holds no NUL.
	dollar = "\x00"

	chainWidth = 72
)

var variable = regexp.MustCompile(`\$\w+`)

func newWriter(r *Read, p *plan.Plan, fix *edit.Fix) *Writer {
	return &Writer{Fix: fix, read: r, key: p.KeyType, isolates: p.NeedsIsolation, names: map[string]string{}}
}

// Key spells the type of a key.
func (w *Writer) Key() string { return w.Type(w.key) }

// Quote spells a string.
func (w *Writer) Quote(text string) string {
	return strings.ReplaceAll(strconv.Quote(text), "$", dollar)
}

// Param spells the parameter that holds a value which was passed.
func (w *Writer) Param(e ast.Expr) string { return w.Spell(e, nil) }

// Spell repeats an expression that was kept, with some of its parts replaced. The key is $id.
func (w *Writer) Spell(root ast.Expr, replaced map[ast.Expr]string) string {
	text, at := w.Text(root), root.Pos()
	var code strings.Builder
	copyUpTo := func(pos token.Pos) {
		code.WriteString(strings.ReplaceAll(text[at-root.Pos():pos-root.Pos()], "$", dollar))
	}
	var visit func(ast.Node) bool
	visit = func(n ast.Node) bool {
		e, ok := n.(ast.Expr)
		if !ok {
			return true
		}
		if other := cmp.Or(replaced[e], w.standIn(e)); other != "" {
			copyUpTo(e.Pos())
			code.WriteString(other)
			at = e.End()
			return false
		}
		switch e := e.(type) {
		case *ast.SelectorExpr:
			ast.Inspect(e.X, visit)
			return false
		case *ast.Ident:
			w.Mention(e.Name)
		}
		return true
	}
	ast.Inspect(root, visit)
	copyUpTo(root.End())
	return code.String()
}

func (w *Writer) standIn(e ast.Expr) string {
	switch i := w.read.param(e); {
	case e == w.read.Key:
		return "$id"
	case e == w.read.Dest:
		return "$dest"
	case i >= 0:
		return "$p" + strconv.Itoa(i)
	}
	return ""
}

// Args spells arguments that were kept.
func (w *Writer) Args(args []ast.Expr, replaced map[ast.Expr]string) []string {
	code := make([]string, len(args))
	for i, arg := range args {
		code[i] = w.Spell(arg, replaced)
	}
	return code
}

// Link repeats a call of a chain, without its receiver.
func (w *Writer) Link(link Link, replaced map[ast.Expr]string) string {
	args := w.Args(link.Args, replaced)
	if link.Ellipsis.IsValid() {
		args[len(args)-1] += "..."
	}
	return Call(link.Name, args...)
}

// Call spells a call.
func Call(name string, args ...string) string { return name + "(" + strings.Join(args, ", ") + ")" }

// Join spells a chain, with a call on each line if it is long.
func Join(first string, calls ...string) string {
	calls = append([]string{first}, calls...)
	if code := strings.Join(calls, "."); len(code) <= chainWidth {
		return code
	}
	return strings.Join(calls, ".\n")
}

// Return spells the lookup's return of a value with no error.
func (w *Writer) Return(value string) string {
	if w.read.Panics {
		return "return " + value
	}
	return "return " + strings.TrimPrefix(value+", nil", ", ")
}

// loader returns the loader's declaration, and the type of the lookup.
func (w *Writer) loader(name string, c Code, batchSize int) (declaration, lookupType string) {
	w.Need("append", "error", "len", "make", "nil", "panic")
	var params []string
	for i, param := range w.read.params {
		stand := "p" + strconv.Itoa(i)
		w.names[stand] = edit.Unexported(edit.NameOf(param, "arg"))
		if isContext(w.read.Info.TypeOf(param)) {
			w.names[stand] = "ctx"
		}
		params = append(params, "$"+stand+" "+w.Type(types.Default(w.read.Info.TypeOf(param))))
	}
	if KindOf(w.key) == Text {
		w.names["id"], w.names["ids"], w.names["keys"] = "key", "keys", "distinct"
	}
	lookupParams, results := "$id "+w.Key(), c.Result
	if w.read.Dest != nil {
		lookupParams += ", $dest " + w.Type(w.read.Info.TypeOf(w.read.Dest))
	}
	if !w.read.Panics {
		results = "(" + strings.TrimPrefix(c.Result+", error", ", ") + ")"
	}
	size := min(batchSize, maxKeys/max(c.KeyUses, 1))
	distinct, keys := w.distinct()
	header, chunk := emit.ChunkLoop(w.Fix, Variable, keys, size)
	if chunk != "$chunk" {
		header += "\n$chunk := " + chunk
	}
	code := lines(
		fmt.Sprintf("// %s reads the rows of all keys, %d %s.", name, size, plan.LoaderMark),
		"// The function that it returns stands for the query for one key.",
		fmt.Sprintf("func %s(%s, $ids []%s) func(%s) %s {", name, strings.Join(params, ", "), w.Key(), lookupParams, results),
		distinct,
		fmt.Sprintf("$found := make(map[%s]%s, len(%s))", w.Key(), c.Value, keys),
		"var $err error",
		header,
		c.Before,
		"var $rows []"+c.Row,
		c.Fetch,
		"if $err != nil {\nbreak\n}",
		c.After,
		"for _, $row := range $rows {", c.Store, "}",
		"}",
		c.Last,
		fmt.Sprintf("return func(%s) %s {", lookupParams, results),
		w.answer(c),
		"}",
		"}",
	)
	code = strings.ReplaceAll(code, "$entry", "$"+c.Entry)
	fill := w.filler()
	return fill(code), fill(fmt.Sprintf("func(%s) %s", lookupParams, strings.Replace(results, "(error)", "error", 1)))
}

// distinct spells the removal of repeated keys, which must leave the caller's slice alone.
func (w *Writer) distinct() (code, keys string) {
	if _, ordered := w.key.Underlying().(*types.Basic); ordered && w.AtLeast("go1.23") {
		return fmt.Sprintf("$ids = %[1]sCompact(%[1]sSorted(%[1]sValues($ids)))", w.Import("slices")), "$ids"
	}
	w.Need("bool", "true")
	return fmt.Sprintf("var $keys []%[1]s\n$seen := make(map[%[1]s]bool, len($ids))\n"+
		"for _, $id := range $ids {\nif !$seen[$id] {\n$seen[$id] = true\n$keys = append($keys, $id)\n}\n}", w.Key()), "$keys"
}

// answer spells the body of the lookup. The analysis takes a query for a key that the map lacks as
// no query for each element, so that is the only place for one.
func (w *Writer) answer(c Code) string {
	failure, head := w.failure(c), "$entry := $found[$id]"
	if strings.Contains(failure+c.Answer, "!$ok") {
		head = "$entry, $ok := $found[$id]"
	} else if strings.Count(c.Answer, "$entry") == 1 {
		return lines(failure, strings.Replace(c.Answer, "$entry", "$found[$id]", 1))
	}
	if w.isolates {
		return lines(head, failure, c.Answer)
	}
	return lines(failure, head, c.Answer)
}

func (w *Writer) failure(c Code) string {
	switch {
	case w.isolates && c.Rereads:
		return ""
	case w.isolates:
		return "if !$ok && $err != nil {\n" + Reread("another key may have failed the batch", c.Original()) + "\n}"
	case w.read.Panics:
		return "if $err != nil {\npanic($err)\n}"
	}
	return "if $err != nil {\nreturn " + strings.TrimPrefix(c.Zero+", $err", ", ") + "\n}"
}

// Reread spells the return of what the original query gives.
func Reread(why, original string) string { return "// Read alone: " + why + ".\nreturn " + original }

// filler names the variables, once all that the code refers to has been mentioned.
func (w *Writer) filler() func(string) string {
	scope, chosen := w.Scope(), map[string]string{}
	return func(code string) string {
		code = variable.ReplaceAllStringFunc(code, func(match string) string {
			if name := match[1:]; chosen[match] == "" {
				chosen[match] = scope.Take(cmp.Or(w.names[name], name))
			}
			return chosen[match]
		})
		return strings.ReplaceAll(code, dollar, "$")
	}
}

// lines joins the pieces that are not empty.
func lines(pieces ...string) string {
	var code strings.Builder
	for _, piece := range pieces {
		if piece != "" {
			code.WriteString(strings.TrimSuffix(piece, "\n") + "\n")
		}
	}
	return code.String()
}

// StoreFirst spells the keeping of the first row for a key.
func StoreFirst(key, row string, unique bool) string {
	if unique {
		return fmt.Sprintf("$found[%s] = %s", key, row)
	}
	return fmt.Sprintf("if _, $ok := $found[%[1]s]; !$ok {\n$found[%[1]s] = %s\n}", key, row)
}

// StoreAll spells the keeping of every row for a key.
func StoreAll(key, row string) string {
	return fmt.Sprintf("$found[%[1]s] = append($found[%[1]s], %s)", key, row)
}
