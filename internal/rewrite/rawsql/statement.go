package rawsql

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// keyAlias names the column that tells which key a row belongs to.
const keyAlias = "batch_key"

// A statement is a SELECT that filters on one key.
type statement struct {
	*sqltext.Select
	keyTerm int // index in Where
	column  sqltext.Column
	others  []int // the arguments besides the key, in the order of their first use
}

func parseStatement(sql string, key, args int) (*statement, plan.Refusal) {
	parsed, err := sqltext.ParseSelect(sql)
	if err != nil || len(parsed.From) == 0 || strings.Contains(strings.ToLower(sql), keyAlias) {
		return nil, notUnderstood
	}
	s := &statement{Select: parsed}
	if refusal := s.checkRowByRow(); refusal != "" {
		return nil, refusal
	}
	if !s.findKey(key) {
		return nil, keyNotEquated
	}
	// On a key that is not unique, dropping the limit could fetch any number of rows.
	onePerKey := s.Limit.In(sql) == "1" && s.column.Name == "id" && len(s.From) == 1
	if s.Offset.Present() || s.Limit.Present() && !onePerKey {
		return nil, limits
	}
	where := s.Where[len(s.Where)-1]
	for _, p := range s.Placeholders {
		if p.Arg >= args || p.Start > where.End {
			return nil, notUnderstood
		}
		if p.Arg != key && !slices.Contains(s.others, p.Arg) {
			s.others = append(s.others, p.Arg)
		}
	}
	if len(s.others) != args-1 {
		return nil, notUnderstood
	}
	return s, ""
}

// checkRowByRow wants each row of the result to be the same whatever other keys are asked for, and
// whatever column is put first.
func (s *statement) checkRowByRow() plan.Refusal {
	calls := func(kind sqltext.FuncKind) bool {
		return slices.ContainsFunc(s.Calls, func(c sqltext.Call) bool { return c.Kind == kind })
	}
	switch {
	case s.Lock.Present():
		return locks
	case s.Compound.Present(), len(s.Subqueries) > 0:
		return notUnderstood
	case s.Distinct, s.Window, len(s.GroupBy) > 0, s.Having.Present(), calls(sqltext.Aggregate):
		return groups
	case calls(sqltext.Volatile), calls(sqltext.UnknownFunc):
		return callsFunction
	case slices.ContainsFunc(s.OrderBy, func(e sqltext.Expr) bool { return e.Ordinal }), s.startsWithStar() && len(s.From) > 1:
		return notUnderstood
	}
	return ""
}

func (s *statement) startsWithStar() bool { return s.Items[0].In(s.Text) == "*" }

func (s *statement) findKey(key int) bool {
	uses := slices.DeleteFunc(slices.Clone(s.Placeholders), func(p sqltext.Placeholder) bool { return p.Arg != key })
	if len(uses) != 1 {
		return false
	}
	for i, term := range s.Where {
		switch uses[0].Span {
		case term.Right.Span:
			s.keyTerm, s.column = i, term.Left.Column
		case term.Left.Span:
			s.keyTerm, s.column = i, term.Right.Column
		}
	}
	// In SQLite, WHERE may name an alias of the select list, which the list itself may not.
	isAlias := func(item sqltext.Item) bool { return item.Alias == s.column.Name && item.Column.Name != item.Alias }
	return s.column.Present() && (s.column.Table != "" || !slices.ContainsFunc(s.Items, isAlias))
}

// batched returns the splices that make the statement take a list of keys, after its other
// arguments, and return the key as its first column. Scan fills the destinations from the left,
// so the key of a row is known even when another column fails.
func (s *statement) batched() []splice {
	column := s.column.In(s.Text)
	first := splice{Span: point(s.Items[0].Start), text: column + " AS " + keyAlias + ", "}
	if s.startsWithStar() { // MySQL takes a bare * only in first place
		first.text += s.From[0].Ref.In(s.Text) + "."
	}
	if before := s.Text[first.Start-1]; before > ' ' {
		first.text = " " + first.text
	}
	splices := []splice{first}

	term, last := s.Where[s.keyTerm].Span, s.Where[len(s.Where)-1].Span
	test := splice{Span: term, text: column + " IN ", marks: true}
	if s.Text[term.Start-1] > ' ' {
		test.text = " " + test.text
	}
	if s.Placeholders[len(s.Placeholders)-1].Start > term.End {
		// Some drivers bind even numbered parameters in the order of the text.
		splices = append(splices, splice{Span: sqltext.Span{Start: term.Start, End: s.Where[s.keyTerm+1].Start}})
		if s.Text[term.Start-1] > ' ' {
			splices[1].text = " "
		}
		test = splice{Span: point(last.End), text: " AND " + column + " IN ", marks: true}
	}
	for _, p := range s.Placeholders {
		if n := slices.Index(s.others, p.Arg); s.Numbered && n >= 0 && n != p.Arg {
			splices = append(splices, splice{Span: p.Span, text: "$" + strconv.Itoa(n+1)})
		}
	}
	splices = append(splices, test)
	if s.Limit.Present() {
		if len(s.OrderBy) > 0 {
			last = s.OrderBy[len(s.OrderBy)-1].Span
		}
		splices = append(splices, splice{Span: sqltext.Span{Start: last.End, End: s.Limit.End}})
	}
	slices.SortStableFunc(splices, func(a, b splice) int { return cmp.Compare(a.Start, b.Start) })
	return splices
}

// table returns the name of the table that the result is about, without its schema.
func (s *statement) table() string {
	name := s.From[0].Name
	return name[strings.LastIndex(name, ".")+1:]
}

func point(offset int) sqltext.Span { return sqltext.Span{Start: offset, End: offset} }
