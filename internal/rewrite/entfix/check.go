package entfix

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

func (q *query) check() (refusal *guard.Refusal) {
	for _, objection := range []func() *guard.Refusal{q.CheckKey, q.checkResult, q.checkClient, q.checkLimit} {
		if refusal := objection(); refusal != nil {
			return refusal
		}
	}
	q.Many = q.verb == "All" && !q.isUnique()
	q.assumeFewRows()
	q.matchText()
	if q.copies = q.returnsEntities() && !q.IsFollowing() && !q.OnlyReads(q.resultVar()); q.copies {
		q.shares, refusal = q.SharesAmong(q.entity.columns())
	}
	return refusal
}

// checkResult accepts entities, their number, or one aggregate of them.
func (q *query) checkResult() *guard.Refusal {
	accepted := []string{"All", "First", "Only", "Count", "Exist"}
	if q.aggregate != nil {
		accepted = []string{"Int", "Float64"}
	}
	switch {
	case !slices.Contains(accepted, q.verb):
		return ormfix.Unsupported.Refuse("ent-finisher", q.Call)
	case !q.returnsEntities() && len(q.order) > 0:
		return ormfix.Unsupported.Refuse("ent-total-ordered", q.order[0])
	case q.aggregate == nil:
		return nil
	case q.field == nil:
		return hiddenKey.Refuse("ent-aggregate-without-key-field", q.aggregate)
	}
	// The aggregate of no rows is NULL, for which only a query gives ent's error.
	return ormfix.MissQueries.RefuseIf("ent-aggregate-miss-goes-on", q.Call, !q.ErrorsEndLoop())
}

func (q *query) checkClient() *guard.Refusal {
	if q.entity.isIntercepted(q.Index) || q.edge != nil && q.edge.from.isIntercepted(q.Index) {
		return intercepted.Refuse("ent-intercepted", q.Call)
	}
	// The batch for an edge queries the entities at both of its ends.
	return noClient.RefuseIf("ent-client-of-one-entity", q.handle, q.edge != nil && !isRoot(q.Info.TypeOf(q.handle), q.entity))
}

// checkLimit sees that the batch can number the rows of each key, if it has to.
func (q *query) checkLimit() *guard.Refusal {
	switch _, understood := q.sortKeys(); {
	case q.limit != nil && q.verb != "All":
		return plan.Limits.Refuse("ent-limit-without-list", q.Call)
	case !q.ranks():
	case q.field == nil:
		return plan.Limits.Refuse("ent-first-rows-without-key-field", q.Call)
	case !understood:
		return plan.Limits.Refuse("ent-first-rows-of-unknown-order", q.order[0])
	}
	return nil
}

// assumeFewRows finds the queries that stop after a few rows of their key. Only is none: several rows are its error.
func (q *query) assumeFewRows() {
	switch aggregate, _ := q.callOf(q.entity.Obj().Pkg().Path(), q.aggregate); {
	case q.isUnique():
	case q.verb == "First" || q.limit != nil:
		q.Assume(plan.FewRowsEach, plan.ReadsMore.Refuse("ent-first-rows-read-all", q.Call))
	case q.verb == "Exist":
		q.Assume(plan.FewRowsEach, plan.ReadsMore.Refuse("ent-exist-reads-all", q.Call))
	case aggregate == "Min" || aggregate == "Max":
		q.Assume(plan.FewRowsEach, plan.ReadsMore.Refuse("ent-extreme-reads-all", q.aggregate))
	case q.verb == "Count" && q.field == nil && !q.countsByColumn(): // through a link table, by loading the id of every row
		q.Assume(plan.FewRowsEach, plan.ReadsMore.Refuse("ent-count-loads-ids", q.Call))
	}
}

// matchText settles how a string key finds its rows. ent loads an edge by comparing ids in Go, also
// one to a single row, and fails on a foreign key that is spelled differently.
func (q *query) matchText() {
	switch anyRow := q.verb == "Only" || q.verb == "First" && !q.ranks(); {
	case ormfix.KindOf(q.KeyType()) != ormfix.Text, q.IsFollowing():
	case q.edge == nil && anyRow:
		q.MatchOneByText(q.missEndsLoop())
	default:
		q.MatchAllByText()
	}
}

// countsByColumn reports whether the database can count the rows of an edge whose column is no field.
func (q *query) countsByColumn() bool {
	return q.field == nil && !q.returnsEntities() && q.edge.liesInTarget()
}

// resultVar returns the variable that receives the entities, or each of them in turn.
func (q *query) resultVar() *types.Var {
	switch stmt := q.Parent(q.Call).(type) {
	case *ast.AssignStmt:
		if stmt.Tok == token.DEFINE && len(stmt.Rhs) == 1 {
			return q.Var(stmt.Lhs[0])
		}
	case *ast.RangeStmt:
		return q.Var(stmt.Value)
	}
	return nil
}
