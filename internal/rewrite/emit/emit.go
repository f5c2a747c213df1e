// Package emit defines what a library's emitter provides, and writes the code that they share.
package emit

import (
	"fmt"
	"go/ast"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// An Emitter rewrites the calls of one library, or of one kind.
type Emitter interface {
	// Handles reports whether the call is one of this emitter's.
	Handles(index *plan.Index, call *ast.CallExpr) bool

	// Read understands the call, or refuses for a reason that lies in the library or the statement.
	Read(site *plan.Site) (Batch, *guard.Refusal)
}

// A Batch is a read that its emitter can rewrite, if the guards allow.
type Batch interface {
	Query() plan.Query

	// Write makes the edits and returns the title of the fix.
	Write(p *plan.Plan, fix *edit.Fix, opts Options) (title string)
}

// Options are the user's settings, with the defaults filled in.
type Options struct {
	BatchSize int
	Dialect   string
	Review    bool
}

// MaxParameters is SQLite's ceiling for one statement, the lowest of the three databases.
const MaxParameters = 32766

// A Load is the call of a loader that takes the plan's fixed arguments and then the keys.
type Load struct {
	Keys    string // name of the slice of keys
	Result  string // name of the map
	Type    string // of the map
	Func    string
	Comment string // lines to put above the call
}

// Prelude collects the keys and calls the loader, ahead of the loop.
func Prelude(p *plan.Plan, fix *edit.Fix, load Load) {
	var code strings.Builder
	keys, collect := CollectKeys(p, fix, load.Keys)
	code.WriteString(collect)
	call := fmt.Sprintf("%s(%s, %s)", load.Func, strings.Join(p.FixedCode, ", "), keys)
	code.WriteString(load.Comment)
	if len(p.FixedPointers) > 0 {
		pointers := strings.Join(p.FixedPointers, " != nil && ")
		fmt.Fprintf(&code, "var %[1]s %s\nif %s != nil {\n%[1]s = %[4]s\n}\n", load.Result, load.Type, pointers, call)
	} else {
		fmt.Fprintf(&code, "%s := %s\n", load.Result, call)
	}
	fix.InsertBefore(p.Loop.Anchor, code.String())
}

// CollectKeys spells the statements, to go before the loop, that gather the keys in a slice of the
// given name. It returns the slice, which is the list itself if that holds the keys.
func CollectKeys(p *plan.Plan, fix *edit.Fix, name string) (keys, code string) {
	keyType := fix.Type(p.KeyType)
	fix.NeedAt(p.Loop.Anchor.Pos(), "append", "len", "make", "nil", keyType)
	for _, pkg := range p.Packages() {
		fix.ImportAs(pkg)
	}
	if slices.Contains(p.Declares(), name) {
		fix.Fail()
	}
	prepareList(p, fix)
	p.Commit()
	for _, assumption := range p.Assumes {
		fix.Assume(assumption.Clause)
	}
	if p.KeysAreList {
		return p.ListCode, ""
	}
	code = fmt.Sprintf("%s := make([]%s, 0, len(%s))\n", name, keyType, p.ListCode)
	if !p.OneKeyEach() {
		code = fmt.Sprintf("var %s []%s\n", name, keyType)
	}
	return name, code + p.ForEachKey(fmt.Sprintf("%[1]s = append(%[1]s, %s)", name, p.KeyCode))
}

// Lookup spells the map entry for the key, where the query stands.
func Lookup(p *plan.Plan, fix *edit.Fix, load Load) string {
	key := fix.Text(p.Key)
	if p.KeyByPointer {
		key = "*" + key
	}
	return load.Result + "[" + key + "]"
}

// ChunkLoop spells the header of a loop that cuts a slice into chunks, and the chunk in its body.
// name gives each variable its name.
func ChunkLoop(fix *edit.Fix, name func(string) string, list string, size int) (header, chunk string) {
	if fix.AtLeast("go1.23") {
		return fmt.Sprintf("for %s := range %sChunk(%s, %d) {", name("chunk"), fix.Import("slices"), list, size), name("chunk")
	}
	start, end := name("start"), name("end")
	header = fmt.Sprintf("for %[1]s := 0; %[1]s < len(%s); %[1]s += %[3]d {\n", start, list, size)
	if fix.AtLeast("go1.21") && fix.HasBuiltin("min") {
		header += fmt.Sprintf("%s := min(%s+%d, len(%s))", end, start, size, list)
	} else {
		header += fmt.Sprintf("%[1]s := %s + %d\nif %[1]s > len(%[4]s) {\n%[1]s = len(%[4]s)\n}", end, start, size, list)
	}
	return header, fmt.Sprintf("%s[%s:%s]", list, start, end)
}
