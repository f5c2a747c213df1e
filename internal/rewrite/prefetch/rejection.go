package prefetch

import (
	"go/ast"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/outcome"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

const rejectionCosts guard.Reason = "one key that is refused would leave a query for each"

// settleRejection minds a function that refuses some keys, as a permission check does. One such key fails
// the batch, which saves nothing then unless the loop ends there too.
func (l *load) settleRejection() *guard.Refusal {
	goesOn := func(err outcome.Value) bool {
		if err.Is == nil {
			err.IsNot = l.Miss.Err.Is
		}
		return !l.endsLoop(l.scenario(zero, zero, err).Follow(l.following()))
	}
	if !slices.ContainsFunc(l.Rejections, goesOn) {
		return nil
	}
	if l.RejectsEmpty {
		return missCosts.Refuse("miss-fails-batch", l.Query.Outcome).Because("no rows may be an error, and the loop goes on")
	}
	l.assume(seldomRejects(l.Query.Outcome))
	return nil
}

func seldomRejects(call ast.Node) plan.Assumption {
	return plan.Assumption{Clause: "a key is seldom refused, as each iteration then reads for itself",
		Otherwise: rejectionCosts.Refuse("rejection-fails-batch", call)}
}
