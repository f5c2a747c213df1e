package plan

import (
	"go/ast"

	"github.com/nplusonelint/nplusonelint/internal/guard"
)

// The reasons that any rewrite may give. Each package declares those that only it gives.
const (
	NoRewrite      guard.Reason = "no rewrite for this kind of call"
	Writes         guard.Reason = "the call writes"
	LoopForm       guard.Reason = "the loop cannot be walked twice"
	Jumps          guard.Reason = "the function uses goto"
	Nested         guard.Reason = "the query is not directly in the loop"
	NoKey          guard.Reason = "the query has no key that varies"
	SeveralKeys    guard.Reason = "several arguments vary"
	KeyType        guard.Reason = "the key is no integer, string or UUID"
	NilKey         guard.Reason = "the key may be a nil pointer"
	HandleVaries   guard.Reason = "each element may hold another handle"
	NotAhead       guard.Reason = "an argument cannot be computed before the loop"
	GuardNotAhead  guard.Reason = "a condition on the query cannot be tested before the loop"
	NextRun        guard.Reason = "the query depends on one that this run batches: run the fix again"
	Changes        guard.Reason = "the loop may change the key, a filter or the list"
	MayWrite       guard.Reason = "the loop may write to the database"
	UsesHandle     guard.Reason = "the loop acts on a transaction, connection or cursor"
	Synchronises   guard.Reason = "the loop waits, locks or starts goroutines"
	StopsEarly     guard.Reason = "the loop may stop early"
	CarriesOn      guard.Reason = "the loop carries on after an error"
	ReusedDest     guard.Reason = "the destination may hold earlier values"
	Unnameable     guard.Reason = "the fix cannot name a type or built-in that it needs"
	UneditableFile guard.Reason = "the source cannot be edited"
)

// The reasons that several leaves give for the statement, its arguments or its result.
const (
	TextUnknown   guard.Reason = "the SQL is not a constant of this package"
	NotUnderstood guard.Reason = "the SQL is not understood"
	Locks         guard.Reason = "the query locks rows"
	Groups        guard.Reason = "the query aggregates rows"
	Limits        guard.Reason = "the query limits the rows of each key"
	CallsFunction guard.Reason = "the query calls a volatile or unknown function"
	KeyNotEquated guard.Reason = "the key is not equated with a column in an AND term of WHERE"
	NotPlain      guard.Reason = "an argument is not a plain value"
	Uncopyable    guard.Reason = "the destination cannot be copied safely"
	Hooks         guard.Reason = "the model has hooks"
	ReadsMore     guard.Reason = "the batch may read far more rows than the loop"
	NeedsElement  guard.Reason = "the error handling needs the element"
)

// Uneditable is the refusal for a file that is generated, or that has changed since it was parsed.
func Uneditable(at ast.Node) *guard.Refusal { return UneditableFile.Refuse("file-uneditable", at) }

// CannotSpell is the refusal for new code that needs a name which is hidden, or out of reach, where it would stand.
func CannotSpell(at ast.Node) *guard.Refusal { return Unnameable.Refuse("name-unavailable", at) }
