package rawsql

import (
	"go/ast"
	"go/token"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// weigh makes a review fix of a batch that may read far more rows than the loop did.
func (b *batch) weigh(site *plan.Site) {
	// pgx sends the same statements as before.
	if b.pgx != nil || b.keyed.FindsOneRow() {
		return
	}
	if shortcut := b.shortcut(site); shortcut != nil {
		b.assumes = append(b.assumes, plan.Assumption{Clause: plan.FewRowsEach, Otherwise: shortcut})
	}
}

// shortcut finds what lets the query for one key stop before that key's last row.
func (b *batch) shortcut(site *plan.Site) *guard.Refusal {
	switch k := b.keyed; {
	case k.Exists != "":
		return plan.ReadsMore.Refuse("sql-exists-reads-more", b.sql).Because("EXISTS")
	case k.TakesExtremes():
		return plan.ReadsMore.Refuse("sql-extreme-reads-more", b.sql).Because("MIN or MAX")
	case k.Summary:
		return nil
	case k.Limit.Present():
		return plan.ReadsMore.Refuse("sql-limit-reads-more", b.sql).Because("LIMIT")
	case !b.takesFirstRow() && !b.breaksAfterFirstRow():
		return nil
	case len(k.OrderBy) > 0:
		return plan.ReadsMore.Refuse("sql-first-in-order-reads-more", b.sql).Because("the first row under ORDER BY")
	case b.dialect(site.Pkg.Types, site.Dialect) == sqltext.SQLite:
		// A server sends all the rows whether they are wanted or not.
		return plan.ReadsMore.Refuse("sql-sqlite-first-reads-more", b.sql).Because("SQLite stops at the first row")
	}
	return nil
}

func (r *read) takesFirstRow() bool {
	return r.shape == firstRow || r.cursor != nil && !r.cursor.loops()
}

func (r *read) breaksAfterFirstRow() bool {
	if r.cursor == nil {
		return false
	}
	loop, ok := r.cursor.reader.(*ast.ForStmt)
	if !ok || len(loop.Body.List) == 0 {
		return false
	}
	jump, ok := loop.Body.List[len(loop.Body.List)-1].(*ast.BranchStmt)
	return ok && jump.Tok == token.BREAK
}
