package ormfix

import (
	"go/ast"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// A Clause is the start of a statement, after which a fragment of SQL has its meaning.
type Clause string

// The clauses for which bun and xorm take fragments.
const (
	Where   Clause = "SELECT 1 FROM t WHERE "
	OrderBy Clause = "SELECT 1 FROM t ORDER BY "
	Joined  Clause = "SELECT 1 FROM t "
	Columns Clause = "SELECT "
)

var namedPlaceholder = regexp.MustCompile(`\?\w`)

// Fragment parses a constant piece of a statement that takes some arguments, and depends on nothing
// but its row. The spans count from the start of the clause.
func (r *Read) Fragment(clause Clause, e ast.Expr, args int) (*sqltext.Select, *guard.Refusal) {
	text, ok := String(r.Index, e)
	if !ok {
		return nil, plan.NotUnderstood.Refuse("orm-sql-not-constant", e)
	}
	text = strings.ReplaceAll(text, "?TableAlias.", "_TableAlias.")
	if namedPlaceholder.MatchString(text) {
		return nil, plan.NotUnderstood.Refuse("orm-sql-named-placeholder", e)
	}
	s, err := clause.Parse(text)
	if err != nil {
		return nil, plan.NotUnderstood.Refuse("orm-sql-syntax", e)
	}
	// The libraries fill in every question mark, also one in a string.
	if s.Numbered || len(s.Placeholders) != args || strings.Count(text, "?") != args {
		return nil, plan.NotUnderstood.Refuse("orm-sql-placeholders-differ", e)
	}
	return s, clause.check(s, e)
}

// Parse reads a fragment as part of a statement.
func (c Clause) Parse(text string) (*sqltext.Select, error) {
	if c == Columns {
		text += " FROM t"
	}
	return sqltext.ParseSelect(string(c) + text)
}

// CheckSelect refuses SQL that would act on the rows of all keys together. Aggregates are for the caller to judge.
func CheckSelect(s *sqltext.Select, at ast.Node) *guard.Refusal {
	for _, call := range s.Calls {
		if call.Kind == sqltext.UnknownFunc || call.Kind == sqltext.Volatile {
			return plan.CallsFunction.Refuse("orm-sql-calls-function", at).Because(call.Name)
		}
	}
	switch {
	case s.Lock.Present():
		return plan.Locks.Refuse("orm-sql-locks", at)
	case s.Limit.Present() || s.Offset.Present():
		return plan.Limits.Refuse("orm-sql-limits", at)
	case s.Distinct || s.Window || s.Having.Present() || len(s.GroupBy) > 0:
		return plan.Groups.Refuse("orm-sql-groups", at)
	case s.Compound.Present():
		return plan.NotUnderstood.Refuse("orm-sql-union", at)
	case slices.ContainsFunc(s.OrderBy, func(term sqltext.Expr) bool { return term.Ordinal }): // the batch has other columns
		return plan.NotUnderstood.Refuse("orm-sql-orders-by-number", at)
	}
	return nil
}

func (c Clause) check(s *sqltext.Select, at ast.Expr) *guard.Refusal {
	switch refusal := CheckSelect(s, at); {
	case refusal != nil:
		return refusal
	case slices.ContainsFunc(s.Calls, func(call sqltext.Call) bool { return call.Kind != sqltext.Scalar }):
		return plan.Groups.Refuse("orm-sql-aggregates", at)
	case c != Where && len(s.Where) > 0, c != OrderBy && len(s.OrderBy) > 0:
		return plan.NotUnderstood.Refuse("orm-sql-opens-another-clause", at)
	}
	return nil
}

// ColumnEquatedWith returns the term, and its column, in which one stands alone against a placeholder.
func ColumnEquatedWith(placeholder sqltext.Span, terms []sqltext.Term) (_ sqltext.Term, _ sqltext.Column, ok bool) {
	for _, term := range terms {
		switch {
		case term.Right.Span == placeholder && term.Left.Column.Present():
			return term, term.Left.Column, true
		case term.Left.Span == placeholder && term.Right.Column.Present():
			return term, term.Right.Column, true
		}
	}
	return sqltext.Term{}, sqltext.Column{}, false
}

// CheckFragment judges a fragment, which is the first of some arguments, and its parameters.
func (r *Read) CheckFragment(clause Clause, args []ast.Expr) *guard.Refusal {
	if _, refusal := r.Fragment(clause, args[0], len(args)-1); refusal != nil {
		return refusal
	}
	return r.CheckArguments(args...)
}

// A KeyTest is a condition in which one AND term equates a column with the key.
type KeyTest struct {
	Link          Link
	Column, Name  string // as it is written, and bare
	Before, After string // the text around the term
	Arg           int    // the key's place among the parameters
}

// ReadWhere judges a call such as Where("age > ?", n). If that holds the key it returns its test.
func (r *Read) ReadWhere(link Link) (*KeyTest, *guard.Refusal) {
	if !slices.ContainsFunc(link.Args, r.Varies) {
		return nil, r.CheckFragment(Where, link.Args)
	}
	params := link.Args[1:]
	s, refusal := r.Fragment(Where, link.Args[0], len(params))
	if refusal != nil {
		return nil, refusal
	}
	key, refusal := r.KeyAmong(params)
	switch {
	case refusal != nil:
		return nil, refusal
	case r.Key != nil:
		return nil, plan.SeveralKeys.Refuse("orm-second-key", params[key])
	case !plan.Is[*ast.BasicLit](link.Args[0]) && r.namesImport(link.Args[0]):
		return nil, plan.NotUnderstood.Refuse("orm-key-condition-imported", link.Args[0]) // the import could be left unused
	}
	text, _ := String(r.Index, link.Args[0])
	text = string(Where) + text
	term, column, ok := ColumnEquatedWith(s.Placeholders[key].Span, s.Where)
	if !ok {
		return nil, plan.KeyNotEquated.Refuse("orm-key-not-equated", link.CallExpr)
	}
	r.Key, r.NilIsMiss = params[key], true
	test := &KeyTest{Link: link, Column: column.In(text), Name: column.Name, Before: text[len(Where):term.Start], After: text[term.End:], Arg: key}
	return test, r.CheckArguments(slices.Delete(slices.Clone(params), key, key+1)...)
}

func (r *Read) namesImport(e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		if id, ok := n.(*ast.Ident); ok && r.Info.Uses[id] != nil && r.Info.Uses[id].Pkg() != r.Pkg.Types {
			return true
		}
	}
	return false
}
