package ormfix

import (
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// ExactText is the assumption under which Go may match string keys with their rows.
const ExactText = "the database compares the keys byte for byte"

// FewParents is the assumption of an eager load that lists the keys of all parents in one statement.
const FewParents = "the parents are few enough for one statement"

// Assume makes the read a review fix, with the refusal to give where only safe ones are wanted.
func (r *Read) Assume(clause string, otherwise *guard.Refusal) {
	r.assumes = append(r.assumes, plan.Assumption{Clause: clause, Otherwise: otherwise})
}

// NeedsReview reports whether the read rests on an assumption.
func (r *Read) NeedsReview() bool { return len(r.assumes) > 0 }

// MatchAllByText settles a string key whose answer depends on all of its rows. Those that spell the
// key differently would go unnoticed.
func (r *Read) MatchAllByText() {
	r.Assume(ExactText, TextKey.Refuse("orm-text-key-of-several-rows", r.Key))
}

// MatchOneByText settles a string key for which any one row will do. Reading a missing key alone
// makes that exact, but pays only if it happens once.
func (r *Read) MatchOneByText(missEndsLoop bool) {
	if r.RereadsMiss = missEndsLoop; !missEndsLoop {
		r.Assume(ExactText, MissQueries.Refuse("orm-text-key-miss-goes-on", r.Key))
	}
}

// AssumeEager names what any fix assumes that loads rows into the fields of their parents.
func AssumeEager(fix *edit.Fix) {
	fix.Assume("the filled fields may be seen and their rows shared")
	fix.Assume("the rows of all parents may be held at once")
	fix.Assume("an error in them may fail the parents' query")
}
