package sqlfix

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/outcome"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// readShape says what a key gets.
func (r *read) readShape() *guard.Refusal {
	k := r.keyed
	if slices.ContainsFunc(r.Own, func(own ast.Stmt) bool { return r.site.Parent(own) != r.enclosingList(r.Outcome) }) {
		return notScanned.Refuse("sql-scanned-in-other-block", r.sql)
	}
	// Only its name says that a column is unique, and WHERE id = ? ORDER BY version says otherwise.
	r.Ordered = len(k.OrderBy) > 0
	r.Unique = (k.FindsOneRow() || r.isOwnUUID()) && !r.Ordered
	if k.Summary {
		return r.readSummary()
	}
	if r.Shape == bykeys.One {
		if r.Missing = r.missing(); r.scanner != nil {
			return cmp.Or(r.readScannerMiss(), r.readCost())
		}
		r.ChangesOnMiss = r.showsAllocations()
	}
	return r.readCost()
}

// isOwnUUID reports whether the key is a UUID in a column whose name says nothing else.
func (r *read) isOwnUUID() bool {
	isUUID := bykeys.KindOf(r.site.Info.TypeOf(r.Key)) == bykeys.UUID
	return isUUID && len(r.keyed.From) == 1 && slices.Contains([]string{"uid", "uuid", "guid"}, r.keyed.Column.Name)
}

// readCost asks whether a batch reads far more than the queries did.
func (r *read) readCost() *guard.Refusal {
	k := r.keyed
	limit := k.Limit.In(k.Text)
	if n, err := strconv.Atoi(limit); limit != "" && (err != nil || n <= 0) {
		return plan.Limits.Refuse("sql-limit-not-a-number", r.sql)
	}
	switch {
	case r.Unique:
	case r.collector != nil && r.collector.wantsExactlyOne:
		return notScanned.Refuse("pgx-exactly-one-of-many", r.Outcome).Because(k.Column.Name + " is not known to be unique")
	case r.Shape == bykeys.One:
		r.Assume(plan.FewRowsEach, plan.ReadsMore.Refuse("sql-one-row-of-many", r.sql).Because(k.Column.Name+" is not known to be unique"))
	case limit != "":
		r.Limit = limit
		r.Assume(plan.FewRowsEach, plan.ReadsMore.Refuse("sql-limit-for-each-key", r.sql).Because("LIMIT"))
	}
	return nil
}

func (r *read) missing() outcome.Value {
	if r.library == catalog.Pgx {
		row := catalog.Named(r.fn.Signature().Results().At(0).Type())
		return bykeys.Missing(row.Obj().Pkg(), row.Obj().Pkg().Path(), "ErrNoRows")
	}
	return bykeys.Missing(r.site.Pkg.Types, "database/sql", "ErrNoRows")
}

// enclosingList returns the block or clause of the statement that holds a node, if only in its initialiser.
func (r *read) enclosingList(n ast.Node) ast.Node {
	stmt := r.site.Statement(n)
	if _, _, inList := r.site.Siblings(stmt); !inList {
		stmt = r.site.Statement(r.site.Parent(stmt))
	}
	return r.site.Parent(stmt)
}

// readSummary wants to know what a key without rows leaves in each destination, as GROUP BY gives it no row.
func (r *read) readSummary() *guard.Refusal {
	k := r.keyed
	empties, columns := k.Empties(), r.columnTypes()
	if r.Shape != bykeys.One || len(empties) != len(columns) {
		return plan.Groups.Refuse("sql-summary-not-one-row", r.sql).Because("its columns do not go into one set of variables")
	}
	for i, empty := range empties {
		switch {
		case isZero(empty, columns[i]):
		case empty == sqltext.EmptyZero && isNullNumber(columns[i]) && r.scans != nil && plan.AddressOf(r.scans[i]) != nil:
			r.validZeros = append(r.validZeros, i)
		default:
			return plan.Groups.Refuse("sql-summary-not-zero", r.sql).Because("its value for no rows is not the destination's zero")
		}
	}
	r.Shape, r.Noun = bykeys.Total, r.Noun+"Total"
	if strings.HasPrefix(strings.ToLower(k.Items[0].In(k.Text)), "count") || k.Exists != "" {
		r.Noun = strings.TrimSuffix(r.Noun, "Total") + "Count"
	}
	if !r.Unique && (k.Exists != "" || k.TakesExtremes()) {
		r.Assume(plan.FewRowsEach, plan.ReadsMore.Refuse("sql-summary-stops-early", r.sql).Because("EXISTS, MIN or MAX"))
	}
	return nil
}

// columnTypes lists what each column is scanned into, or gives nil if that is not known.
func (r *read) columnTypes() (columns []types.Type) {
	switch {
	case r.scanner != nil:
	case r.scans != nil:
		for _, dest := range r.scans {
			columns = append(columns, model.Deref(r.site.Info.TypeOf(dest)))
		}
	case !r.fillsStruct():
		columns = append(columns, r.row)
	case r.keyed.Exists == "" && model.Deref(r.row) == r.row:
		for i, item := range r.keyed.Items {
			field := r.fieldFor(i, item.Alias)
			if field == nil {
				return nil
			}
			columns = append(columns, field.Type())
		}
	}
	return columns
}

func isZero(empty sqltext.Empty, t types.Type) bool {
	if empty == sqltext.EmptyNull {
		_, isPointer := t.(*types.Pointer)
		return isPointer || strings.HasPrefix(plan.TypeName(t), "database/sql.Null")
	}
	basic, ok := t.Underlying().(*types.Basic)
	return empty == sqltext.EmptyZero && ok && basic.Info()&(types.IsNumeric|types.IsBoolean) != 0 && !plan.HasMethod(t, "Scan")
}

func isNullNumber(t types.Type) bool {
	kind, ok := strings.CutPrefix(plan.TypeName(t), "database/sql.Null")
	return ok && slices.Contains([]string{"Int64", "Int32", "Int16", "Float64", "Bool"}, kind)
}
