package plan

import (
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/hazard"
)

const abortsTransaction guard.Reason = "a failed batch would abort a PostgreSQL transaction"

// unlessIsolated lifts a refusal that only guards against one key failing the others.
func (p *Plan) unlessIsolated(refusal *guard.Refusal) *guard.Refusal {
	// A condition on a text may be what keeps a malformed key from the database.
	readsMore := refusal.Is(StopsEarly) || refusal.Is(GuardNotAhead) && !p.keyMayBeMalformed()
	if readsMore && p.MayFailUnreached {
		p.assume(ReadsUnreached, refusal)
		return nil
	}
	if refusal == nil || !p.Isolates {
		return refusal
	}
	if p.mayAbortTransaction() {
		aborts := &guard.Refusal{Guard: refusal.Guard, Reason: abortsTransaction, At: refusal.At, Detail: string(refusal.Reason)}
		if refusal.Is(GuardNotAhead) && (p.varying == nil || p.keyMayBeMalformed()) {
			return aborts // the condition may be there because bad keys do occur
		}
		p.assume("the database accepts every key, as a failed batch aborts a PostgreSQL transaction", aborts)
	}
	return nil
}

// mayAbortTransaction reports whether reading each key alone would be of no use after a failed
// batch: PostgreSQL fails every later statement of the transaction.
func (p *Plan) mayAbortTransaction() bool {
	if p.NotPostgres || p.Dialect == "mysql" || p.Dialect == "sqlite" {
		return false
	}
	_, found := p.Effects.Hazards(p.Call.Pos(), p.Call.End())[hazard.InTransaction]
	return found
}
