package xormfix

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// Leaf implements bykeys.Leaf.
func Leaf(site *plan.Site) (*bykeys.Query, *guard.Refusal) {
	if !emitter.Handles(site.Index, site.Call) {
		return nil, nil
	}
	q, refusal := parseQuery(site)
	if refusal != nil {
		return nil, refusal
	}
	l := &leaf{query: q, Query: q.NewQuery(q.handle, append(slices.Clip(q.links), q.finisher), edit.Singular(q.Subject))}
	if q.dest == nil {
		l.Shape, l.Gives, l.Fetch = bykeys.Total, []bykeys.Role{bykeys.GivesValue, bykeys.GivesError}, l.totals
		return l.Query, ormfix.Unsupported.RefuseIf("xorm-sum-of-integers", site.Call, q.finisher.Name == "SumInt") // a field would take 10.35 for 10
	}
	q.DescribeRows(l.Query, q.dest)
	if preset := q.presetOfKey(); preset != nil {
		l.Own, l.ChangesOnMiss = append(slices.Clip(l.Own), preset), true
	}
	l.Unique, l.Ordered, l.Appends, l.Fetch = q.hasOneRowEach(), q.ordered, true, l.rows
	if l.Gives = []bykeys.Role{bykeys.GivesFound, bykeys.GivesError}; q.dest.Many {
		l.Gives = l.Gives[1:]
	}
	if q.dest.Many && ormfix.Find(q.links, "Limit") != nil {
		l.Limit = "1"
		l.Query.Assume(plan.FewRowsEach, plan.ReadsMore.Refuse("xorm-limit-reads-all", site.Call))
	}
	return l.Query, ormfix.Unsupported.RefuseIf("xorm-key-not-in-row", site.Call, !q.HoldsKey(q.dest.Field))
}

// presetOfKey finds dog.ID = id just before Where("id = ?", id).Get(dog), which only repeats the condition.
func (q *query) presetOfKey() ast.Stmt {
	before, _, _ := q.Siblings(q.Statement(q.Call))
	if len(before) == 0 || q.dest.Many || q.dest.Field == nil {
		return nil
	}
	preset, ok := before[len(before)-1].(*ast.AssignStmt)
	if !ok || preset.Tok != token.ASSIGN || q.Var(q.Key) == nil || q.Var(preset.Rhs[0]) != q.Var(q.Key) || q.DestVar() == nil {
		return nil
	}
	if len(preset.Lhs) != 1 || types.ExprString(preset.Lhs[0]) != q.DestVar().Name()+q.dest.Field.Path {
		return nil
	}
	return preset
}

type leaf struct {
	*bykeys.Query
	query *query
}

// keyColumn spells the key's column. If no tag names the primary key's, only the engine's mapper knows it.
func (l *leaf) keyColumn(w *bykeys.Writer) string {
	q := l.query
	if q.test != nil {
		return edit.Quote(q.test.Column)
	}
	pk := q.model.PrimaryKey()
	if q.model.IsNamed(pk) || q.engine() == "" {
		return edit.Quote(pk.Column)
	}
	return w.Text(q.handle) + q.engine() + "GetColumnMapper().Obj2Table(" + edit.Quote(pk.Var.Name()) + ")"
}

// chain repeats the calls, with the test for one key made a test for the chunk.
func (l *leaf) chain(w *bykeys.Writer, more ...string) string {
	q := l.query
	var calls []string
	for _, link := range q.links {
		switch {
		case link.Name == "Limit":
		case link.Name == "ID", q.test != nil && q.test.Link.CallExpr == link.CallExpr:
			calls = append(calls, ormfix.Call("In", l.keyColumn(w), w.Chunk))
			calls = append(calls, l.otherTerms(w, link)...)
		default:
			calls = append(calls, ormfix.Repeat(w.Fix, link))
		}
	}
	if strings.HasPrefix(calls[0], "In(") && !plan.HasMethod(q.Info.TypeOf(q.handle), "In") {
		calls = slices.Insert(calls, 0, `Where("1 = 1")`) // the application's own interface has no In
	}
	return ormfix.Join(w.Text(q.handle)+"."+calls[0], append(calls[1:], more...)...)
}

func (l *leaf) otherTerms(w *bykeys.Writer, link ormfix.Link) []string {
	test := l.query.test
	if test == nil || withoutKey(test) == "" {
		return nil
	}
	args := []string{edit.Quote(withoutKey(test))}
	for _, arg := range slices.Delete(slices.Clone(link.Args[1:]), test.Arg, test.Arg+1) {
		args = append(args, w.Text(arg))
	}
	return []string{ormfix.Call("Where", args...)}
}

func (l *leaf) rows(w *bykeys.Writer) string {
	rows := w.Name("rows")
	return fmt.Sprintf("var %s []%s\n", rows, w.Type(w.RowType)) + w.Check(l.chain(w, "Find(&"+rows+")")) + l.query.KeepRows(w, l.Query, l.query.dest.Field)
}

func (l *leaf) totals(w *bykeys.Writer) string {
	q := l.query
	number, total := types.Typ[types.Int64], "COUNT(*)"
	if q.summed != "" {
		column := strings.ReplaceAll(strings.ReplaceAll(q.summed, "`", ""), ".", "`.`")
		number, total = types.Typ[types.Float64], "COALESCE(SUM(`"+column+"`), 0)"
	}
	var more []string
	if q.bean != nil {
		more = append(more, ormfix.Call("Table", w.Text(q.bean)))
	}
	selection := strings.ReplaceAll(l.keyColumn(w)+"+"+edit.Quote(" AS "+ormfix.KeyColumn+", "+total+" AS "+ormfix.TotalColumn), `"+"`, "")
	more = append(more, ormfix.Call("Select", selection), ormfix.Call("GroupBy", l.keyColumn(w)))
	return ormfix.Totals(w, tag(ormfix.KeyColumn), tag(ormfix.TotalColumn), number, q.finisher.Name == "Exist", func(rows string) string {
		return l.chain(w, append(more, "Find(&"+rows+")")...)
	})
}
