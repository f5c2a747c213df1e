package joins

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/chain"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// maxSteps bounds the expressions and mentions that are visited for one statement.
const maxSteps = 500

// textOf spells a string, with a hole for each part that is not known. A part that is added
// under a condition counts as added.
func textOf(f *chain.Func, e ast.Expr) string {
	s := speller{Func: f}
	text := s.spell(e)
	if s.steps > maxSteps || len(text) > sqltext.MaxSize {
		return sqltext.Hole
	}
	return text
}

type speller struct {
	*chain.Func
	steps int
}

func (s *speller) spell(e ast.Expr) string {
	if text, ok := chain.String(s.Info, e); ok {
		return text
	}
	if s.steps++; s.steps > maxSteps {
		return sqltext.Hole
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.BinaryExpr:
		if e.Op == token.ADD {
			return s.spell(e.X) + s.spell(e.Y)
		}
	case *ast.Ident:
		if v := s.Local(e); v != nil {
			return s.variable(v, e.Pos())
		}
	case *ast.CallExpr:
		switch s.callee(e) {
		case "fmt.Sprintf":
			return s.format(e.Args)
		case "strings.TrimSpace":
			return s.spell(e.Args[0])
		case "(*strings.Builder).String":
			if method, ok := e.Fun.(*ast.SelectorExpr); ok && s.Local(method.X) != nil {
				return s.builder(s.Local(method.X), e.Pos())
			}
		}
	}
	return sqltext.Hole
}

func (s *speller) callee(call *ast.CallExpr) string {
	if fn := typeutil.StaticCallee(s.Info, call); fn != nil {
		return fn.FullName()
	}
	return ""
}

// variable reads backwards from a use to the assignment that starts the text.
func (s *speller) variable(v *types.Var, use token.Pos) string {
	var added string
	mentions := s.Mentions(v)
	s.steps += len(mentions) / 8
	for i := len(mentions) - 1; i >= 0 && s.steps <= maxSteps; i-- {
		parent := s.Parent(mentions[i])
		if parent.End() > use {
			continue
		}
		if unary, ok := parent.(*ast.UnaryExpr); ok && unary.Op == token.AND {
			break
		}
		value, assigned := s.Assigned(mentions[i])
		stmt, isStmt := parent.(*ast.AssignStmt)
		switch {
		case !assigned:
		case value == nil && !isStmt:
			return added
		case value == nil:
			return sqltext.Hole + added
		case isStmt && stmt.Tok == token.ADD_ASSIGN:
			added = s.spell(value) + added
		case s.extends(value, v) || reaches(s.Func, parent, use):
			return s.spell(value) + added
		default:
			return sqltext.Hole + added
		}
	}
	return sqltext.Hole + added
}

// extends reports whether value is v + something.
func (s *speller) extends(value ast.Expr, v *types.Var) bool {
	sum, ok := ast.Unparen(value).(*ast.BinaryExpr)
	return ok && (s.Local(sum.X) == v || s.extends(sum.X, v))
}

// reaches reports whether an earlier node has run whenever the code at pos does.
func reaches(f *chain.Func, node ast.Node, pos token.Pos) bool {
	for ; node != nil; node = f.Parent(node) {
		switch node.(type) {
		case *ast.BlockStmt, *ast.CaseClause, *ast.CommClause:
			return pos < node.End()
		}
	}
	return false
}

func (s *speller) builder(v *types.Var, use token.Pos) string {
	var text strings.Builder
	for _, id := range s.Mentions(v) {
		if _, declared := s.Assigned(id); declared || id.Pos() >= use {
			continue
		}
		call, _ := s.Parent(s.Parent(id)).(*ast.CallExpr)
		switch {
		case call != nil && s.callee(call) == "(*strings.Builder).WriteString":
			text.WriteString(s.spell(call.Args[0]))
		case call != nil && s.callee(call) == "fmt.Fprintf":
			text.WriteString(s.format(call.Args[1:]))
		default:
			text.WriteString(" " + sqltext.Hole + " ")
		}
	}
	return text.String()
}

var formatVerb = regexp.MustCompile(`%[-+# 0-9.\[\]]*[a-zA-Z%]`)

// format fills the %s verbs of a format and its arguments, and leaves a hole for any other.
func (s *speller) format(args []ast.Expr) string {
	if len(args) == 0 {
		return sqltext.Hole
	}
	format, next := s.spell(args[0]), 0
	isIndexed := strings.Contains(format, "%[")
	return formatVerb.ReplaceAllStringFunc(format, func(verb string) string {
		if verb == "%%" {
			return "%"
		}
		if next++; verb != "%s" || isIndexed || next >= len(args) {
			return sqltext.Hole
		}
		return s.spell(args[next])
	})
}
