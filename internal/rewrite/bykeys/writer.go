package bykeys

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
)

// A Writer spells a many-keys function. A leaf's Fetch is given it for the part that reads one chunk
// of keys, where all that Query.Copied mentions means what it did.
type Writer struct {
	*edit.Fix

	Chunk string // the keys to read
	Err   string // the name for the error that Fail needs; Fetch declares it

	// Key is the name for a variable that holds one key, as the database has it.
	Key string

	// InLoop is set unless Chunk holds all keys. Fetch must then defer nothing.
	InLoop bool

	// Row is the name for a row in a loop over them, and RowType its type: that of the destination for One,
	// of its elements for a List. For a row that goes into several variables it is nil.
	Row     string
	RowType types.Type

	// Declarations and Dests spell blank destinations, for a leaf that scans each row by itself.
	Declarations string
	Dests        []string

	// Fail spells what is done about the error in Err.
	Fail string

	query *Query
	scope edit.Names
	names map[string]string

	constant *namedSQL // nil unless the function goes beside generated code

	keys, keyType string
	areDistinct   bool                    // no key is there twice
	keepsKeys     bool                    // later code needs the given slice as it is
	rows          string                  // the map that Keep fills
	keepOne       func(key string) string // for One and Total
	declaresRow   bool                    // Fetch does, so that each row has its own variable in any version of Go
}

// A namedSQL is the constant for the statement of a function.
type namedSQL struct{ name, sql string }

// newWriter keeps the names that some code mentions free, but for those that a test picks out.
func newWriter(fix *edit.Fix, q *Query, code []ast.Node, isFree func(*ast.Ident) bool) *Writer {
	w := &Writer{Fix: fix, query: q, names: map[string]string{}, scope: edit.Names{"slices": true, "strings": true, "strconv": true}}
	for _, root := range code {
		for n := range ast.Preorder(root) {
			if id, ok := n.(*ast.Ident); ok && !isFree(id) {
				w.scope[id.Name] = true
			}
		}
	}
	fix.Need("append", "error", "len", "make", "nil")
	return w
}

// Name returns a name for a new variable, the same for the same wish, that hides nothing in use.
func (w *Writer) Name(wish string) string {
	if w.names[wish] == "" {
		for mentioned := range w.Scope() {
			w.scope[mentioned] = true
		}
		w.names[wish] = w.scope.Take(wish)
	}
	return w.names[wish]
}

// nameOr is Name for a word of the application's, which may be one that a leaf wishes for too. If it is in use, otherwise serves.
func (w *Writer) nameOr(word, otherwise string) string {
	if w.scope[word] || w.Scope()[word] || token.IsKeyword(word) || types.Universe.Lookup(word) != nil {
		return w.Name(otherwise)
	}
	return w.scope.Take(word)
}

// KeyType spells the type of a key.
func (w *Writer) KeyType() string { return w.keyType }

// Check spells a call that gives only an error, and what is done if it fails.
func (w *Writer) Check(call string) string {
	if strings.Contains(call, ".\n") { // a chain of several lines
		return fmt.Sprintf("%[1]s := %[2]s\nif %[1]s != nil {\n%[3]s}\n", w.Err, call, w.Fail)
	}
	return fmt.Sprintf("if %[1]s := %[2]s; %[1]s != nil {\n%[3]s}\n", w.Err, call, w.Fail)
}

// Scanned notes that Fetch declares each row within its loop, and returns Declarations.
func (w *Writer) Scanned() string {
	w.declaresRow = true
	return w.Declarations
}

// Keep spells what is done with a row, at the end of the body of a loop over the rows. value is an element of a
// List or the number of a Total. For One, and for a Total that is scanned, the row is in Row or in Dests.
func (w *Writer) Keep(key, value string) string {
	entry := w.rows + "[" + key + "]"
	switch q := w.query; {
	case q.Shape == List && q.Limit != "":
		return fmt.Sprintf("if len(%[1]s) < %[3]s {\n%[1]s = append(%[1]s, %[2]s)\n}\n", entry, value, q.Limit)
	case q.Shape == List:
		return fmt.Sprintf("%[1]s = append(%[1]s, %s)\n", entry, value)
	case value != "":
		return entry + " = " + value + "\n"
	case q.Unique || q.Shape == Total:
		return w.keepOne(key)
	}
	return fmt.Sprintf("// Keep the first row, as the query for one key does.\nif _, %[1]s := %s; !%[1]s {\n%[3]s}\n", w.Name("ok"), entry, w.keepOne(key))
}

func (w *Writer) keepRow(key string) string { return w.rows + "[" + key + "] = " + w.Row + "\n" }

// fetchAll spells the map of rows, whose values have the given type, and the code that fills it. With
// givesEmpty, a key without rows gets a list that is not nil.
func (w *Writer) fetchAll(m *Module, valueType string, keyType types.Type, givesEmpty bool) string {
	isList, code := w.query.Shape == List, ""
	_, isOrdered := keyType.Underlying().(*types.Basic)
	if w.InLoop = m.needsChunks(w.query); w.InLoop && isList && isOrdered && w.AtLeast("go1.23") {
		code = w.dropRepeats()
	}
	code += fmt.Sprintf("%s := make(map[%s]%s, len(%s))\n", w.rows, w.keyType, valueType, w.keys)
	start := func(keys, value string) string {
		return fmt.Sprintf("for _, %[1]s := range %s {\n%s[%[1]s] = %[4]s\n}\n", w.Key, keys, w.rows, value)
	}
	noRows, mayRepeat := "nil", isList && w.InLoop && !w.areDistinct
	if givesEmpty {
		noRows = valueType + "{}"
	}
	if isList && givesEmpty && !mayRepeat {
		code += start(w.keys, noRows)
	}
	if !w.InLoop {
		w.Chunk = w.keys
		return code + w.query.Fetch(w)
	}
	header, chunk := emit.ChunkLoop(w.Fix, w.Name, w.keys, min(m.batchSize, emit.MaxParameters-len(w.query.Copied)))
	if w.Chunk = chunk; mayRepeat {
		header += "\n" + strings.TrimSpace(start(chunk, noRows+" // an earlier chunk may have had the key too"))
	}
	return code + header + "\n" + w.query.Fetch(w) + "}\n"
}

// dropRepeats keeps a key in two chunks from getting its rows twice. It leaves the caller's slice alone.
func (w *Writer) dropRepeats() string {
	given, operator := w.keys, "="
	if w.areDistinct = true; w.keepsKeys {
		w.keys, operator = w.Name("distinct"), ":="
	}
	return fmt.Sprintf("%s %s %[3]sCompact(%[3]sSorted(%[3]sValues(%s)))\n", w.keys, operator, w.Import("slices"), given)
}

// BeforeReturns puts a statement ahead of each return in some statements.
func BeforeReturns(code, stmt string) string {
	const header = "package p; func _() {"
	file, err := parser.ParseFile(token.NewFileSet(), "", header+code+"}", parser.SkipObjectResolution)
	if err != nil {
		return code // and the fix fails when it is formatted
	}
	for _, exit := range slices.Backward(returnsIn(file)) {
		at := int(exit.Pos()-file.FileStart) - len(header)
		code = code[:at] + stmt + code[at:]
	}
	return code
}

// Constant gives a statement a name, if the function stands beside generated ones, whose statements have names.
func (w *Writer) Constant(sql string) (name string, ok bool) {
	if w.constant == nil {
		return "", false
	}
	w.constant.sql = sql
	return w.constant.name, true
}

// KeyOf spells the key that a place in a row holds, or gives "" if its type cannot be turned into the key's.
// The row has matched a key, so the place is not NULL.
func KeyOf(place string, held, key types.Type, keyType string) string {
	key = model.Deref(key)
	if pointer, ok := held.(*types.Pointer); ok {
		place, held = "*"+place, pointer.Elem()
	}
	fields, isStruct := held.Underlying().(*types.Struct)
	if isStruct && fields.NumFields() == 2 && fields.Field(1).Name() == "Valid" && !types.Identical(held, key) {
		place, held = strings.TrimPrefix(place, "*")+"."+fields.Field(0).Name(), fields.Field(0).Type() // a sql.NullInt64
	}
	if types.Identical(held, key) {
		return place
	}
	if value := nullable(key); value != nil {
		if place = KeyOf(place, held, value.Type(), types.TypeString(value.Type(), (*types.Package).Name)); place == "" {
			return ""
		}
		return fmt.Sprintf("%s{%s: %s, Valid: true}", keyType, value.Name(), place)
	}
	if kind := KindOf(key); kind != UUID && kind != NoKey && KindOf(held) == kind {
		return keyType + "(" + place + ")"
	}
	return ""
}

// HoldsKey reports whether KeyOf can spell the key.
func HoldsKey(held, key types.Type) bool { return KeyOf("row", held, key, "key") != "" }

// elementOf returns the element of a list, and any other type as it is.
func elementOf(t types.Type, shape Shape) types.Type {
	if list, ok := t.Underlying().(*types.Slice); ok && shape == List {
		return list.Elem()
	}
	return t
}
