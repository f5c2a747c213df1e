package entfix

import (
	"go/ast"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

func (q *query) check() *guard.Refusal {
	for _, objection := range []func() *guard.Refusal{q.CheckKey, q.checkResult, q.checkClient, q.checkLoads} {
		if refusal := objection(); refusal != nil {
			return refusal
		}
	}
	if q.edge != nil && q.owner == nil {
		if refusal := q.checkDistinct(q.order); refusal != nil {
			return refusal
		}
	}
	q.assumeFewRows()
	if q.loadsParents() && q.edge.hasTextID() { // ent fails on a foreign key that is spelled differently
		q.Assumes = append(q.Assumes, bykeys.ExactText(q.Key))
	}
	return nil
}

// checkResult accepts entities, or their number.
func (q *query) checkResult() *guard.Refusal {
	switch {
	case !slices.Contains([]string{"All", "First", "Only", "Count", "Exist"}, q.verb):
		return ormfix.Unsupported.Refuse("ent-finisher", q.Call)
	case q.isTotal() && len(q.order) > 0:
		return ormfix.Unsupported.Refuse("ent-total-ordered", q.order[0])
	case q.verb == "Count" && q.edge != nil && !q.edge.many:
		return ormfix.Unsupported.Refuse("ent-count-of-one", q.Call)
	}
	return plan.Limits.RefuseIf("ent-limit-without-list", q.Call, q.limit > 0 && q.verb != "All")
}

func (q *query) checkClient() *guard.Refusal {
	if q.entity.isIntercepted(q.Index) || q.edge != nil && q.edge.from.isIntercepted(q.Index) {
		return intercepted.Refuse("ent-intercepted", q.Call)
	}
	// The batch for an edge queries the entities at both of its ends.
	return noClient.RefuseIf("ent-client-of-one-entity", q.handle, q.edge != nil && !isRoot(q.Info.TypeOf(q.handle), q.entity))
}

// checkLoads lets the batch repeat WithDogs. That is safe for the edges of one entity whose rows are its own.
func (q *query) checkLoads() *guard.Refusal {
	for _, link := range q.loads {
		if q.field == nil || q.isTotal() {
			return ormfix.Unsupported.Refuse("ent-with-needs-key-field", link.CallExpr)
		}
		if e, _ := q.entity.edge(strings.TrimPrefix(link.Name, "With")); !q.isUnique() || !e.liesInTarget() || e.hasTextID() {
			q.Assume(ormfix.SharesPreloaded, plan.Uncopyable.Refuse("ent-with-across-keys", link.CallExpr))
		}
	}
	return nil
}

// checkDistinct judges the order of a query on an edge, which is a SELECT DISTINCT. PostgreSQL fails it for a term
// that is not selected, and would not fail the batch.
func (q *query) checkDistinct(order []ast.Expr) *guard.Refusal {
	for _, term := range order {
		if !q.ordersByFields(term) {
			return ormfix.Unsupported.Refuse("ent-edge-ordered-by-edge", term)
		}
	}
	return nil
}

// assumeFewRows finds the queries that read less of a key than the batch would.
func (q *query) assumeFewRows() {
	switch {
	case q.isUnique(), q.asksParents():
	case q.verb == "Only":
		q.Assume("no key has several rows, on which Only would fail", notSingular.Refuse("ent-only-of-several", q.Call))
	case q.verb == "First" || q.limit > 0:
		q.AssumeFewRows(plan.ReadsMore.Refuse("ent-first-rows-read-all", q.Call))
	case q.verb == "Exist":
		q.AssumeFewRows(plan.ReadsMore.Refuse("ent-exist-reads-all", q.Call))
	case q.verb == "Count" && q.loadsParents():
		q.AssumeFewRows(plan.ReadsMore.Refuse("ent-count-loads-ids", q.Call))
	}
}

// asksParents reports whether the batch can select the parents that have such an edge.
func (q *query) asksParents() bool { return q.verb == "Exist" && q.edge != nil && q.owner == nil }

// loadsParents reports whether only the parents, read again with the edge, can tell which key a row belongs to.
// A count needs just the edge's column, which no field need show.
func (q *query) loadsParents() bool {
	return q.field == nil && !q.asksParents() && (!q.isTotal() || !q.edge.liesInTarget())
}
