package sqltext

import (
	"errors"
	"slices"
	"strconv"
	"strings"
)

// The errors of ParseSelect.
var (
	ErrTooLarge  = errors.New("statement is too long or too deeply nested")
	ErrAmbiguous = errors.New("statement is incomplete or depends on the dialect")
	ErrSyntax    = errors.New("statement is not a SELECT of a known form")
)

// ParseSelect reads one complete statement that starts with SELECT.
func ParseSelect(sql string) (*Select, error) {
	if len(sql) > MaxSize {
		return nil, ErrTooLarge
	}
	list := lex(sql)
	if slices.ContainsFunc(list, func(t token) bool { return t.doubtful }) {
		return nil, ErrAmbiguous
	}
	if list.at(len(list) - 1).is(";") {
		list = list[:len(list)-1]
	}
	if !list.at(0).is("select") {
		return nil, ErrSyntax
	}
	s := &Select{Text: sql}
	if err := s.readNesting(list); err != nil {
		return nil, err
	}
	s.readCalls(list)
	if !s.readPlaceholders(list) || !s.readClauses(list) {
		return nil, ErrSyntax
	}
	return s, nil
}

// readNesting checks that parentheses and CASE expressions close, and notes the subqueries.
func (s *Select) readNesting(list tokens) error {
	var open []int
	for i, t := range list {
		switch {
		case t.is(";", "into"):
			return ErrSyntax
		case t.is("(", "case"):
			if open = append(open, i); len(open) > MaxDepth {
				return ErrTooLarge
			}
		case t.is(")", "end"):
			if len(open) == 0 {
				return ErrSyntax
			}
			start := open[len(open)-1]
			if open = open[:len(open)-1]; list[start].is("(") != t.is(")") {
				return ErrSyntax
			}
			if list[start+1].is("select", "with", "values", "table") {
				s.Subqueries = append(s.Subqueries, list[start:i+1].span())
			}
		}
	}
	if len(open) > 0 {
		return ErrSyntax
	}
	return nil
}

func (s *Select) readCalls(list tokens) {
	for i, t := range list {
		kind := funcKind(t.name)
		if t.kind == quoted || list.at(i-1).is(".") {
			kind = UnknownFunc
		}
		bare := kind == Volatile && t.kind == word && slices.ContainsFunc([]string{"current_", "local", "utc_"},
			func(prefix string) bool { return strings.HasPrefix(t.name, prefix) })
		switch {
		case t.is("over"):
			s.Window = true
		case t.is("filter") && list.at(i-1).is(")") && list.at(i+2).is("where"): // part of the aggregate before it
		case kind == Aggregate && t.is("min", "max") && hasSeveralArguments(list[i+1:]): // SQLite's least and greatest
			s.Calls = append(s.Calls, Call{t.Span, t.name, Scalar})
		case bare, list.at(i+1).is("(") && (t.isName() || t.is("left", "right")) && !t.is("by", "any"):
			s.Calls = append(s.Calls, Call{t.Span, t.name, kind})
		}
	}
}

func hasSeveralArguments(list tokens) bool {
	return list.at(0).is("(") && len(list[1:list.group()].outer(",")) > 0
}

func (s *Select) readPlaceholders(list tokens) bool {
	for _, t := range list {
		if t.kind != placeholder {
			continue
		}
		arg, numbered := len(s.Placeholders), t.name != "?"
		if arg > 0 && numbered != s.Numbered {
			return false
		}
		if s.Numbered = numbered; numbered {
			n, err := strconv.Atoi(t.name[1:])
			if err != nil || n == 0 {
				return false
			}
			arg = n - 1
		}
		s.Placeholders = append(s.Placeholders, Placeholder{t.Span, arg})
	}
	return true
}

func (s *Select) readClauses(list tokens) bool {
	if at := list.outer("union", "intersect", "except"); len(at) > 0 {
		s.Compound, list = list[at[0]:].span(), list[:at[0]]
	}
	order := []string{"select", "from", "where", "group", "having", "order", "limit", "offset", "for", "lock"}
	starts := slices.DeleteFunc(list.outer(append(order, "window", "fetch", "with")...), func(i int) bool {
		return list[i].is("from") && list[i-1].is("distinct") // IS DISTINCT FROM
	})
	for n, start := range starts {
		end := append(starts, len(list))[n+1]
		rank := slices.Index(order, list[start].name)
		if rank < 0 || end == start+1 || !s.readClause(list[start], list[start+1:end]) {
			return false
		}
		order = order[rank+1:]
	}
	return true
}

func (s *Select) readClause(keyword token, body tokens) (ok bool) {
	switch keyword.name {
	case "select":
		return s.readItems(body)
	case "from":
		s.Tables = body.span()
		return s.readTables(body)
	case "where":
		s.Where, ok = terms(body)
		return ok
	case "group":
		s.GroupBy, ok = byList(body)
		return ok
	case "order":
		s.OrderBy, ok = byList(body)
		return ok
	case "having":
		s.Having = body.span()
	case "limit":
		parts, ok := body.split(body.outer(","))
		if !ok || len(parts) > 2 {
			return false
		}
		if s.Limit = parts[len(parts)-1].span(); len(parts) == 2 {
			s.Offset = parts[0].span()
		}
	case "offset":
		s.Offset = body.span()
	default:
		s.Lock = Span{keyword.Start, body.span().End}
	}
	return true
}

func (s *Select) readItems(list tokens) bool {
	if s.Distinct = list[0].is("distinct"); s.Distinct {
		list = list[1:]
	}
	if first := list.at(0); first.is("all", "on", "top", "distinctrow", "high_priority", "straight_join") ||
		first.kind == word && strings.HasPrefix(first.name, "sql_") {
		return false
	}
	parts, ok := list.split(list.outer(","))
	for _, part := range parts {
		last, before := part.at(len(part)-1), part.at(len(part)-2)
		item := Item{Star: last.is("*")}
		switch {
		case before.is("as") && len(part) > 2:
			item.Alias, part = last.name, part[:len(part)-2]
		case last.isName() && (before.isName() || before.kind == literal || before.is(")", "end")):
			item.Alias, part = last.name, part[:len(part)-1]
		}
		item.Expr = expression(part)
		s.Items = append(s.Items, item)
	}
	return ok
}

func byList(list tokens) ([]Expr, bool) {
	if !list[0].is("by") {
		return nil, false
	}
	parts, ok := list[1:].split(list[1:].outer(","))
	var exprs []Expr
	for _, part := range parts {
		whole := part.span()
		if len(part) > 2 && part[len(part)-2].is("nulls") {
			part = part[:len(part)-2]
		}
		if len(part) > 1 && part[len(part)-1].is("asc", "desc") {
			part = part[:len(part)-1]
		}
		expr := expression(part)
		expr.Span = whole
		exprs = append(exprs, expr)
	}
	return exprs, ok
}
