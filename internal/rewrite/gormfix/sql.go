package gormfix

import (
	"go/ast"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// constantSQL returns the text of an argument.
func (f *filter) constantSQL(s step, arg ast.Expr) (string, *guard.Refusal) {
	text, ok := stringValue(f.site.Index, arg)
	return text, plan.TextUnknown.RefuseIf("gorm-sql-not-constant", s.CallExpr, !ok)
}

// parseArgs reads the arguments of a step: a fragment of SQL, and its parameters.
func (f *filter) parseArgs(s step, prefix string, args []ast.Expr) (*sqltext.Select, *guard.Refusal) {
	text, refusal := f.constantSQL(s, args[0])
	if refusal != nil {
		return nil, refusal
	}
	return parse(s.CallExpr, prefix, text, len(args)-1)
}

// parse reads a fragment of SQL as part of the statement that prefix starts.
func parse(at *ast.CallExpr, prefix, text string, parameters int) (*sqltext.Select, *guard.Refusal) {
	s, err := sqltext.ParseSelect(prefix + text)
	switch {
	case err != nil:
		return nil, plan.NotUnderstood.Refuse("gorm-sql-unparsed", at)
	case strings.Contains(text, "@") && parameters > 0:
		return nil, plan.NotUnderstood.Refuse("gorm-sql-named-parameter", at)
	case s.Numbered: // GORM expands a list only for a question mark
		return nil, plan.NotUnderstood.Refuse("gorm-sql-numbered-parameter", at)
	case len(s.Placeholders) != parameters || strings.Count(text, "?") != parameters: // GORM also counts those in literals
		return nil, plan.NotUnderstood.Refuse("gorm-sql-parameter-count", at)
	case strings.Contains(text, "--"): // it would swallow what the batch appends
		return nil, plan.NotUnderstood.Refuse("gorm-sql-comment", at)
	case s.Compound.Present():
		return nil, plan.NotUnderstood.Refuse("gorm-sql-union", at)
	case s.Window:
		return nil, plan.Groups.Refuse("gorm-sql-window", at)
	case s.Lock.Present():
		return nil, plan.Locks.Refuse("gorm-sql-locks", at)
	case s.Distinct || len(s.GroupBy) > 0 || s.Having.Present():
		return nil, plan.Groups.Refuse("gorm-sql-groups", at)
	case s.Limit.Present() || s.Offset.Present():
		return nil, plan.Limits.Refuse("gorm-sql-limits", at)
	case slices.ContainsFunc(s.Calls, isUnstable):
		return nil, plan.CallsFunction.Refuse("gorm-sql-function", at)
	}
	return s, nil
}

func isUnstable(call sqltext.Call) bool {
	return call.Kind == sqltext.UnknownFunc || call.Kind == sqltext.Volatile
}

// A sortTerm is one entry of ORDER BY, with its direction.
type sortTerm struct {
	text string
	at   *ast.CallExpr
}

var qualifiedSort = regexp.MustCompile("(?i)^[\\w\"`]+(\\.[\\w\"`]+)+(\\s+(asc|desc|nulls|first|last))*$")

// mayMean reports whether the term may refer to the entry of the select list that has a name.
func (t sortTerm) mayMean(name string) bool {
	return !qualifiedSort.MatchString(t.text) && strings.Contains(strings.ToLower(t.text), name)
}

func (f *filter) readOrder(s step, parsed *sqltext.Select) *guard.Refusal {
	for _, e := range parsed.OrderBy {
		if e.Ordinal { // the batch has other columns
			return plan.NotUnderstood.Refuse("gorm-order-by-position", s.CallExpr)
		}
		f.order = append(f.order, sortTerm{e.In(parsed.Text), s.CallExpr})
	}
	return nil
}
