package overfetch

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"
	"unicode"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/chain"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// isJoin reports whether a step adds a table to a statement, and is not a query of its own.
func (q *query) isJoin(step chain.Step) bool { return q.Library == catalog.Bun && !step.ToMany }

// joinIsNeeded reports whether a step of a path is a join that is there to filter or order the rows.
func (q *query) joinIsNeeded(load *chain.Load, i int) bool {
	step := load.Path[i]
	if !q.isJoin(step) {
		return false
	}
	// The conditions of a join's option go into the outer statement.
	if slices.ContainsFunc(q.loads, func(other *chain.Load) bool {
		return startsWith(other.Path, load.Path[:i+1]) && len(other.Args) > 1 && !slices.ContainsFunc(other.Path[i:], func(s chain.Step) bool { return s.ToMany })
	}) {
		return true
	}
	alias := model.BunName(step.Field.Name())
	own, joined := model.Bun(step.Owner), model.Bun(step.Target)
	words, _ := q.fragments()
	return slices.ContainsFunc(words, func(word string) bool {
		table, _, _ := strings.Cut(word, ".")
		return slices.Contains(strings.Split(table, "__"), alias) || joined != nil && joined.Column(word) != nil && own.Column(word) == nil
	})
}

// namesUnknownColumn returns a call whose SQL names, without its table, a column that the parent's
// model lacks. The joined table may have it, although its model lacks it too.
func (q *query) namesUnknownColumn(step chain.Step) *ast.CallExpr {
	own := model.Bun(step.Owner)
	for _, link := range q.Links {
		if !link.Is("Where", "WhereOr", "Order", "OrderExpr", "Group", "GroupExpr", "Having") || len(link.Args) == 0 {
			continue
		}
		text, _ := chain.String(q.Func.Info, link.Args[0])
		if slices.ContainsFunc(sqltext.Uses(text), func(use sqltext.Use) bool {
			isKeyword := slices.Contains([]string{"asc", "desc", "nulls", "first", "last", "ilike", "true", "false"}, use.Name)
			return use.Table == "" && use.Test != sqltext.InSubquery && !isKeyword && own.Column(use.Name) == nil
		}) {
			return link.CallExpr
		}
	}
	return nil
}

// fragments returns the names in the SQL that the chain's calls add, and whether that is all of its SQL.
func (q *query) fragments() (words []string, all bool) {
	all = !q.Open && len(q.Links) > 0 && q.Links[0].Is("NewSelect")
	var read func(name string, args []ast.Expr)
	read = func(name string, args []ast.Expr) {
		for i, arg := range args {
			text, known := chain.String(q.Func.Info, arg)
			option, isLiteral := ast.Unparen(arg).(*ast.FuncLit)
			switch {
			case i == 0 && (name == "Model" || name == "Relation" || name == "Conn"):
			case known:
				words = append(words, strings.FieldsFunc(strings.ToLower(unquote.Replace(text)), func(r rune) bool {
					return r != '_' && r != '.' && !unicode.IsLetter(r) && !unicode.IsDigit(r)
				})...)
			case isLiteral:
				for n := range ast.Preorder(option.Body) {
					if call, ok := n.(*ast.CallExpr); ok {
						all = all && q.isBuilder(call)
						if sel, ok := call.Fun.(*ast.SelectorExpr); ok {
							read(sel.Sel.Name, slices.DeleteFunc(slices.Clone(call.Args), isFuncLit))
						}
					}
				}
			case q.mayBeSQL(arg, i == 0 || name == "Order" || name == "Group" || name == "Column"):
				all = false
			}
		}
	}
	for _, link := range q.Links {
		read(link.Name.Name, link.Args)
	}
	return words, all
}

var unquote = strings.NewReplacer(`"`, "", "`", "")

func isFuncLit(e ast.Expr) bool {
	_, ok := ast.Unparen(e).(*ast.FuncLit)
	return ok
}

// mayBeSQL tells a fragment, identifier, subquery or function from a parameter's value.
func (q *query) mayBeSQL(arg ast.Expr, takesSQL bool) bool {
	t := q.Func.Info.TypeOf(arg)
	if named := catalog.Named(t); named != nil && named.Obj().Pkg() != nil && catalog.Owner(named.Obj().Pkg().Path()) == catalog.Bun {
		return true
	}
	switch t := t.Underlying().(type) {
	case *types.Signature:
		return true
	case *types.Basic:
		return takesSQL && t.Info()&types.IsString != 0
	}
	return takesSQL
}

// keepsRowCount reports whether the models declare that a join finds at most one row.
func keepsRowCount(step chain.Step) bool {
	association := model.Bun(step.Owner).Association(step.Field.Name())
	if association == nil || association.TargetKey == nil {
		return false
	}
	target := model.Bun(step.Target)
	return target.IsUnique(target.Column(association.TargetKey.Column))
}
