package gormfix

import (
	"go/ast"
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A matching is how rows are given to keys.
type matching uint8

const (
	byValue    matching = iota
	byBytes             // a unique string: a key that no row spells alike is read alone
	byDatabase          // any other string: only the database knows the collation
)

// chooseMatching decides who compares string keys, so that a miss does not cost a query each.
func (r *read) chooseMatching() *guard.Refusal {
	if !isBasic(r.keyType, types.IsString) {
		return nil
	}
	oneRow := r.isUnique() && !r.list && !r.aggregate
	switch other := r.first("Raw", "Preload"); {
	case oneRow && r.failsOnMiss() && r.errorEndsLoop():
		r.matching = byBytes
	case oneRow && other != nil: // these leave no room for a table of the keys
		r.assume("the keys compare byte for byte", missCosts.Refuse("gorm-string-miss-goes-on", other))
	case r.raw != nil:
		return plan.KeyType.Refuse("gorm-string-key-in-raw", r.key)
	case len(r.joins) > 0 && r.column.table == "": // the keys borrow their type from its table
		return plan.KeyType.Refuse("gorm-string-key-table-unknown", r.key)
	default:
		r.matching, r.keyField = byDatabase, nil
	}
	return nil
}

// checkCost wants the batch to pay: no query for each miss, and not far more rows than the loop read.
func (r *read) checkCost() *guard.Refusal {
	if r.retriesNull() && !r.errorEndsLoop() {
		return missCosts.Refuse("gorm-null-aggregate-goes-on", r.selectCall)
	}
	switch {
	case r.isUnique():
	case r.extreme:
		r.assume(plan.FewRowsEach, plan.ReadsMore.Refuse("gorm-min-or-max", r.selectCall))
	case r.aggregate:
	case !r.list && !r.readsToOne():
		r.assume(plan.FewRowsEach, plan.ReadsMore.Refuse("gorm-one-row-of-many", r.finish))
	case r.limit != nil:
		r.assume(plan.FewRowsEach, plan.ReadsMore.Refuse("gorm-limit-for-each-key", r.first("Limit")))
	}
	return nil
}

func (r *read) assume(clause string, otherwise *guard.Refusal) {
	r.assumes = append(r.assumes, plan.Assumption{Clause: clause, Otherwise: otherwise})
}

// readsToOne reports whether the model declares that a parent has one row.
func (r *read) readsToOne() bool { return r.association != nil && !r.association.ToMany() }

// retriesNull reports whether a key with no rows needs the error that only the driver can give for a NULL.
func (r *read) retriesNull() bool {
	return r.nullable && !plan.Is[*ast.ExprStmt](r.site.Parent(r.replaced))
}

// errorEndsLoop reports whether every error of the read ends the loop, that for a missing row too.
func (r *read) errorEndsLoop() bool {
	call := r.site.Call
	if len(r.site.Helpers) > 0 {
		call = r.site.Helpers[0].Call
	}
	inCallback := enclosingLoop(r.site.Index, call) == nil // there, a return ends only one iteration
	return !inCallback && r.site.ErrorEndsLoop(r.finish, "") == nil
}
