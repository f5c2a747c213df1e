// Package finding defines what the rules hand to the hosts.
package finding

import (
	"go/ast"
	"go/token"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// A Finding is one fault, placed on the call that causes it.
type Finding struct {
	Rule     string
	Pos, End token.Pos
	Message  string // one line, without the rule's name
	Remedy   string // the clause of Message that says what to do, if better advice may replace it

	Loop  ast.Node // the loop statement or iterating call; nil for a rule that is not about loops
	Chain []Step   // from the reported call to the library call
	SQL   string   // the statement, where it is known

	Queries []Query // all that the call sends for one element; the first is that of Chain
	Key     string  // what reaches the condition from the element, such as dog.ID; "" if that is not known
	Element string  // what the loop calls an element, such as dog; "" if that is not known

	Impact       Impact
	ImpactReason string // a few words in lower case

	Fix     *Change // nil if there is no fix
	Refusal string  // why there is no fix, and what is in its way
	Guard   string  // the identifier of the guard that refused

	NeedsModule bool // the refusal may not hold where all packages are at hand
}

// SetRefusal records why there is no fix. It does nothing if nothing objects.
func (f *Finding) SetRefusal(fset *token.FileSet, refusal *guard.Refusal) {
	if refusal != nil {
		f.Fix, f.Refusal, f.Guard = nil, refusal.Describe(fset, f.Pos), refusal.Guard
	}
}

// A Query is one statement with the calls that lead to it.
type Query struct {
	Chain []Step
	SQL   string
	Write bool

	Sometimes bool // it is in a branch or a loop of the callee
}

// Unknown stands in a finding for a part of a statement that is not known.
const Unknown = "…"

// SpellUnknown makes the statements fit to be shown.
func (f *Finding) SpellUnknown() {
	f.SQL = strings.ReplaceAll(f.SQL, sqltext.Hole, Unknown)
	for i := range f.Queries {
		f.Queries[i].SQL = strings.ReplaceAll(f.Queries[i].SQL, sqltext.Hole, Unknown)
	}
}

// A Step is one call on the way to a query.
type Step struct {
	Callee string

	// File is the import path of the calling package, a slash and the file's base name:
	// steps travel in facts, which must hold no absolute path.
	File string
	Line int
}
