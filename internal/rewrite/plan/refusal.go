package plan

// A Refusal says why there is no fix; "" means that nothing objects. The phrases are fixed, so
// that they can be counted. Emitters declare those that only they give.
type Refusal string

// The refusals that any emitter may meet.
const (
	NoEmitter      Refusal = "no rewrite for this kind of call"
	Writes         Refusal = "the call writes"
	LoopForm       Refusal = "the loop cannot be walked twice"
	Jumps          Refusal = "the function uses goto"
	Nested         Refusal = "the query is not directly in the loop"
	NoKey          Refusal = "the query has no key that varies"
	SeveralKeys    Refusal = "several arguments vary"
	KeyType        Refusal = "the key is not a plain integer"
	NilKey         Refusal = "the key may be a nil pointer"
	HandleVaries   Refusal = "each element may hold another handle"
	NotAhead       Refusal = "an argument cannot be computed before the loop"
	GuardNotAhead  Refusal = "a condition on the query cannot be tested before the loop"
	NextRun        Refusal = "the query depends on one that this run batches: run the fix again"
	Changes        Refusal = "the loop may change the key, a filter or the list"
	MayWrite       Refusal = "the loop may write to the database"
	UsesHandle     Refusal = "the loop acts on a transaction, connection or cursor"
	Synchronises   Refusal = "the loop waits, locks or starts goroutines"
	StopsEarly     Refusal = "the loop may stop early"
	CarriesOn      Refusal = "the loop carries on after an error"
	ReusedDest     Refusal = "the destination may hold earlier values"
	Unnameable     Refusal = "the fix cannot name a type or built-in that it needs"
	UneditableFile Refusal = "the source cannot be edited"
)

// The refusals that several emitters give for the statement, its arguments or its result.
const (
	TextUnknown   Refusal = "the SQL is not a constant of this package"
	NotUnderstood Refusal = "the SQL is not understood"
	Locks         Refusal = "the query locks rows"
	Groups        Refusal = "the query aggregates rows"
	Limits        Refusal = "the query limits the rows of each key"
	CallsFunction Refusal = "the query calls a volatile or unknown function"
	KeyNotEquated Refusal = "the key is not equated with a column in an AND term of WHERE"
	NotPlain      Refusal = "an argument is not a plain value"
	Uncopyable    Refusal = "the destination cannot be copied safely"
	Hooks         Refusal = "the model has hooks"
	NeedsElement  Refusal = "the error handling needs the element"
)

// RefuseIf returns the refusal if the condition holds, and otherwise none.
func RefuseIf(refusal Refusal, condition bool) Refusal {
	if condition {
		return refusal
	}
	return ""
}
