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
		return nil, plan.NotUnderstood.Refuse("orm-fragment-1", nil)
	}
	text = strings.ReplaceAll(text, "?TableAlias.", "_TableAlias.")
	sql := string(clause) + text
	if clause == Columns {
		sql += " FROM t"
	}
	s, err := sqltext.ParseSelect(sql)
	switch {
	case err != nil || s.Numbered || namedPlaceholder.MatchString(text) || len(s.Placeholders) != args || strings.Count(text, "?") != args:
		return nil, plan.NotUnderstood.Refuse("orm-fragment-2", nil)
	case s.Lock.Present():
		return nil, plan.Locks.Refuse("orm-fragment-3", nil)
	case s.Limit.Present() || s.Offset.Present():
		return nil, plan.Limits.Refuse("orm-fragment-4", nil)
	case s.Distinct || s.Window || s.Compound.Present() || s.Having.Present() || len(s.GroupBy) > 0,
		clause != Where && len(s.Where) > 0, clause != OrderBy && len(s.OrderBy) > 0,
		slices.ContainsFunc(s.OrderBy, func(term sqltext.Expr) bool { return term.Ordinal }),
		slices.ContainsFunc(s.Calls, func(call sqltext.Call) bool { return call.Kind != sqltext.Scalar }):
		return nil, plan.NotUnderstood.Refuse("orm-fragment-5", nil)
	}
	return s, nil
}

// KeepFragment lets the loader repeat a call whose arguments are a fragment and its parameters.
func (r *Read) KeepFragment(clause Clause, args []ast.Expr) *guard.Refusal {
	if len(args) == 0 {
		return plan.NotUnderstood.Refuse("orm-keep-fragment-1", nil)
	}
	if _, refusal := r.Fragment(clause, args[0], len(args)-1); refusal != nil {
		return refusal
	}
	return r.Keep(args...)
}

// A KeyTest is a condition in which one AND term equates a column with the key.
type KeyTest struct {
	Link          Link
	Column, Name  string // as it is written, and bare
	Before, After string // the text around the term
	Arg           int    // the key's place among the parameters
}

// ReadWhere keeps a call such as Where("age > ?", n). If that holds the key it returns its test.
func (r *Read) ReadWhere(link Link) (*KeyTest, *guard.Refusal) {
	if link.Ellipsis.IsValid() {
		return nil, plan.NotPlain.Refuse("orm-read-where-1", nil)
	}
	if !slices.ContainsFunc(link.Args, r.Varies) {
		return nil, r.KeepFragment(Where, link.Args)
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
		return nil, plan.SeveralKeys.Refuse("orm-read-where-2", nil)
	case !plan.Is[*ast.BasicLit](link.Args[0]) && r.namesImport(link.Args[0]):
		return nil, plan.NotUnderstood.Refuse("orm-read-where-3", nil) // the import could be left unused
	}
	text, _ := String(r.Index, link.Args[0])
	text = string(Where) + text
	for _, term := range s.Where {
		column, mark := term.Left.Column, term.Right.Span
		if !column.Present() {
			column, mark = term.Right.Column, term.Left.Span
		}
		if column.Present() && mark == s.Placeholders[key].Span {
			r.Key = params[key]
			test := &KeyTest{Link: link, Column: column.In(text), Name: column.Name, Before: text[len(Where):term.Start], After: text[term.End:], Arg: key}
			return test, r.Keep(slices.Delete(slices.Clone(params), key, key+1)...)
		}
	}
	return nil, plan.KeyNotEquated.Refuse("orm-read-where-4", nil)
}

func (r *Read) namesImport(e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		if id, ok := n.(*ast.Ident); ok && r.Info.Uses[id] != nil && r.Info.Uses[id].Pkg() != r.Pkg.Types {
			return true
		}
	}
	return false
}
