package emit

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// prepareList gives the loop a list that can be walked twice. Every fix of the loop makes the same
// edits, which hosts apply once.
func prepareList(p *plan.Plan, fix *edit.Fix) {
	switch {
	case p.Cursor != nil:
		fix.Reserve(p.Cursor.Type, p.Cursor.Rows, p.Cursor.Row)
		drain(p, fix)
		pickUp(p, fix)
	case p.BindsList:
		fix.Reserve(p.ListCode)
		fix.InsertBefore(p.Loop.Anchor, p.ListCode+" := "+fix.Text(p.Loop.List)+"\n")
		fix.Replace(p.Loop.List.Pos(), p.Loop.List.End(), p.ListCode)
	}
}

// drain reads the cursor to its end, which closes it. A scan's error is kept with its row.
func drain(p *plan.Plan, fix *edit.Fix) {
	c := p.Cursor
	var fields, values, body []string
	for _, v := range c.Carried {
		fields, values = append(fields, v.Name()+" "+typeAtLoop(p, fix, v)), append(values, v.Name())
	}
	for _, stmt := range slices.SortedFunc(slices.Values(c.Declarations), func(a, b ast.Stmt) int { return cmp.Compare(a.Pos(), b.Pos()) }) {
		body = append(body, fix.Text(stmt))
	}
	scan := fix.Text(c.Scan)
	if c.Checked {
		fix.NeedAt(p.Loop.Anchor.Pos(), "error")
		fields, values, scan = append(fields, c.Err+" error"), append(values, c.Err), c.Err+" := "+scan
	}
	fix.InsertBefore(p.Loop.Anchor, fmt.Sprintf("type %[1]s struct {\n%[3]s\n}\nvar %[2]s []%[1]s\nfor %[4]s {\n%[5]s\n%[2]s = append(%[2]s, %[1]s{%[6]s})\n}\n",
		c.Type, c.Rows, strings.Join(fields, "\n"), fix.Text(c.Next), strings.Join(append(body, scan), "\n"), strings.Join(values, ", ")))
}

// typeAtLoop spells a variable's type, which the function itself may declare ahead of the loop.
func typeAtLoop(p *plan.Plan, fix *edit.Fix, v *types.Var) string {
	t, star := v.Type(), ""
	if pointer, ok := t.(*types.Pointer); ok {
		t, star = pointer.Elem(), "*"
	}
	if named, ok := t.(*types.Named); ok && named.TypeArgs() == nil {
		if at := named.Obj().Pos(); named.Obj().Pkg() == p.Pkg.Types && p.Func.Pos() < at && at < p.Loop.Anchor.Pos() {
			return star + named.Obj().Name()
		}
	}
	if literal := p.StructOf(v); literal != nil {
		return star + fix.Text(literal)
	}
	spelled := fix.Type(v.Type())
	fix.NeedAt(p.Loop.Anchor.Pos(), spelled)
	return spelled
}

// pickUp makes the loop take each row's variables and error from the drained rows.
func pickUp(p *plan.Plan, fix *edit.Fix) {
	c := p.Cursor
	fix.Replace(p.Loop.Stmt.Pos(), c.Next.End(), c.Header())
	assign := func(vars []*types.Var, operator string) string {
		var names, fields []string
		for _, v := range vars {
			names, fields = append(names, v.Name()), append(fields, c.Row+"."+v.Name())
		}
		return strings.Join(names, ", ") + operator + strings.Join(fields, ", ")
	}
	for _, stmt := range c.Declarations {
		vars := slices.DeleteFunc(slices.Clone(c.Carried), func(v *types.Var) bool { return v.Pos() < stmt.Pos() || stmt.End() <= v.Pos() })
		if len(vars) == 0 {
			fix.Delete(stmt)
		} else {
			fix.Replace(stmt.Pos(), stmt.End(), assign(vars, " := "))
		}
	}
	stmt := p.ScanStatement(c)
	switch {
	case c.Checked:
		if len(c.Outer) > 0 {
			fix.InsertBefore(stmt, assign(c.Outer, " = ")+"\n")
		}
		fix.Replace(c.Scan.Pos(), c.Scan.End(), c.Row+"."+c.Err)
	case len(c.Outer) > 0:
		fix.Replace(stmt.Pos(), stmt.End(), assign(c.Outer, " = "))
	default:
		fix.Delete(stmt)
	}
}
