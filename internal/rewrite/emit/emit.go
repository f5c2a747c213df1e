// Package emit writes the code that all fixes share, and defines those that are no many-keys function.
package emit

import (
	"fmt"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// Options are the user's settings, with the defaults filled in.
type Options struct {
	BatchSize int
	Dialect   string
	Review    bool
}

// MaxParameters is SQLite's ceiling for one statement, the lowest of the three databases.
const MaxParameters = 32766

// CollectKeys spells the statements, to go before the loop, that gather the keys in a slice of the
// given name. It returns the slice, which is the list itself if that holds the keys.
func CollectKeys(p *plan.Plan, fix *edit.Fix, name string) (keys, code string) {
	if PrepareKeys(p, fix, name); p.KeysAreList {
		return p.ListCode, ""
	}
	return name, DeclareKeys(p, fix, name) + p.ForEachKey(appendKey(p, name))
}

// PrepareKeys gives the fix what the code that collects the keys needs: imports, a list to walk, and the plan's assumptions.
func PrepareKeys(p *plan.Plan, fix *edit.Fix, name string) {
	fix.NeedAt(p.Loop.Anchor.Pos(), "append", "len", "make", "nil", fix.Type(p.KeyType))
	for _, pkg := range p.Packages() {
		fix.ImportAs(pkg)
	}
	if slices.Contains(p.Declares(), name) {
		fix.Fail()
	}
	prepareList(p, fix)
	for _, assumption := range p.Assumes {
		fix.Assume(assumption.Clause)
	}
}

// DeclareKeys spells the declaration of the slice.
func DeclareKeys(p *plan.Plan, fix *edit.Fix, name string) string {
	if !p.OneKeyEach() {
		return fmt.Sprintf("var %s []%s\n", name, fix.Type(p.KeyType))
	}
	return fmt.Sprintf("%s := make([]%s, 0, len(%s))\n", name, fix.Type(p.KeyType), p.ListCode)
}

// AppendKeys spells what adds the keys of one element to it.
func AppendKeys(p *plan.Plan, name string) string { return p.ForKeysOfElement(appendKey(p, name)) }

func appendKey(p *plan.Plan, name string) string {
	return fmt.Sprintf("%[1]s = append(%[1]s, %s)", name, p.KeyCode)
}

// ChunkLoop spells the header of a loop that cuts a slice into chunks, and the chunk in its body.
// name gives each variable its name.
func ChunkLoop(fix *edit.Fix, name func(string) string, list string, size int) (header, chunk string) {
	if fix.AtLeast("go1.23") {
		return fmt.Sprintf("for %s := range %sChunk(%s, %d) {", name("chunk"), fix.Import("slices"), list, size), name("chunk")
	}
	start, chunk := name("start"), name("chunk")
	header = fmt.Sprintf("for %[1]s := 0; %[1]s < len(%s); %[1]s += %[3]d {\n", start, list, size)
	if fix.AtLeast("go1.21") && fix.HasBuiltin("min") {
		return header + fmt.Sprintf("%s := %s[%s:min(%[3]s+%d, len(%[2]s))]", chunk, list, start, size), chunk
	}
	return header + fmt.Sprintf("%[1]s := %s[%s:]\nif len(%[1]s) > %[4]d {\n%[1]s = %[1]s[:%[4]d]\n}", chunk, list, start, size), chunk
}
