package gormfix

import (
	"go/ast"
	"regexp"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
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
	}
	return s, ormfix.CheckSelect(s, at)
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

func (f *filter) noteOrder(s step, parsed *sqltext.Select) {
	for _, e := range parsed.OrderBy {
		f.order = append(f.order, sortTerm{e.In(parsed.Text), s.CallExpr})
	}
}
