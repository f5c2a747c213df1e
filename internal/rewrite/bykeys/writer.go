package bykeys

import (
	"fmt"
	"go/ast"
	"go/types"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
)

// A Writer spells a many-keys function. A leaf's Fetch is given it for the part within the loop over
// the chunks, where all that Query.Copied mentions means what it did.
type Writer struct {
	*edit.Fix

	Chunk string // the keys to read
	Err   string // the name for the error that Fail needs; Fetch declares it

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

	keys, keyType string
	rows          string                  // the map that Keep fills
	keepOne       func(key string) string // for One and Total
	declaresRow   bool                    // Fetch does, so that each row has its own variable in any version of Go
}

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
	return fmt.Sprintf("if _, %[1]s := %s; %[1]s {\ncontinue // the first row of a key counts\n}\n", w.Name("ok"), entry) + w.keepOne(key)
}

func (w *Writer) keepRow(key string) string { return w.rows + "[" + key + "] = " + w.Row + "\n" }

// fetchAll spells the map of rows, whose values have the given type, and the loop that fills it.
func (w *Writer) fetchAll(valueType, key string, keyType types.Type, startsEmpty bool, batchSize int) string {
	var code strings.Builder
	if w.query.Shape == List {
		code.WriteString(w.distinct(key, keyType)) // a key in two chunks would get its rows twice
	}
	fmt.Fprintf(&code, "%s := make(map[%s]%s, len(%s))\n", w.rows, w.keyType, valueType, w.keys)
	if w.query.Shape == List && (w.query.EmptyIsNotNil || startsEmpty) {
		fmt.Fprintf(&code, "for _, %[1]s := range %s {\n%s[%[1]s] = %[4]s{}\n}\n", key, w.keys, w.rows, valueType)
	}
	header, chunk := emit.ChunkLoop(w.Fix, w.Name, w.keys, min(batchSize, emit.MaxParameters-len(w.query.Copied)))
	if w.Chunk = w.Name("chunk"); chunk != w.Chunk {
		header += "\n" + w.Chunk + " := " + chunk
	}
	return code.String() + header + "\n" + w.query.Fetch(w) + "}\n"
}

// distinct leaves the caller's slice alone.
func (w *Writer) distinct(key string, keyType types.Type) string {
	if _, isOrdered := keyType.Underlying().(*types.Basic); isOrdered && w.AtLeast("go1.23") {
		return fmt.Sprintf("%[1]s = %[2]sCompact(%[2]sSorted(%[2]sValues(%[1]s)))\n", w.keys, w.Import("slices"))
	}
	w.Need("bool", "true")
	given := w.keys
	w.keys = w.Name("distinct")
	return fmt.Sprintf("%[1]s := make(map[%[2]s]bool, len(%[3]s))\nvar %[4]s []%[2]s\nfor _, %[5]s := range %[3]s {\n"+
		"if !%[1]s[%[5]s] {\n%[1]s[%[5]s] = true\n%[4]s = append(%[4]s, %[5]s)\n}\n}\n", w.Name("seen"), w.keyType, given, w.keys, key)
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
	if kind := KindOf(key); kind != UUID && KindOf(held) == kind {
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
