package joins

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/types"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/chain"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// clauses gathers what a builder's calls say, to be spelled as one statement.
type clauses struct {
	from                       string
	items, joins, where, order []string

	distinct, grouped, offset bool
	limit                     string

	open    bool // calls that were not read may add anything
	unclear bool // a condition or a join could not be read
}

func (r *Read) setBuilt(c *clauses) {
	r.IsBuilt, r.Whole = true, !c.open && c.limit == "" && !c.offset
	if c.open || c.unclear || c.from == "" || len(c.joins) == 0 {
		return
	}
	var sql strings.Builder
	add := func(present bool, words ...string) {
		if present {
			sql.WriteString(strings.Join(words, " ") + " ")
		}
	}
	add(true, "SELECT")
	add(c.distinct, "DISTINCT")
	add(true, cmp.Or(strings.Join(c.items, ", "), "*"), "FROM", c.from, strings.Join(c.joins, " "))
	add(len(c.where) > 0, "WHERE (", strings.Join(c.where, ") AND ("), ")")
	add(c.grouped, "GROUP BY 1")
	add(len(c.order) > 0, "ORDER BY", strings.Join(c.order, ", "))
	add(c.limit != "", "LIMIT", c.limit)
	add(c.offset, "OFFSET ?")
	r.SQL = sql.String()
}

// addPaging takes the calls that all builders share, and reports whether it knew this one.
func (c *clauses) addPaging(f *chain.Func, name string, args []ast.Expr) bool {
	switch name {
	case "Limit":
		c.limit = "?"
		if len(args) > 0 {
			if value := f.Info.Types[args[0]].Value; value != nil && value.Kind() == constant.Int {
				c.limit = value.ExactString()
			}
		}
		if strings.HasPrefix(c.limit, "-") { // GORM's way to cancel a limit
			c.limit = ""
		}
		c.offset = c.offset || len(args) > 1 // xorm
	case "Offset":
		c.offset = len(args) == 0 || types.ExprString(args[0]) != "-1"
	case "Group", "GroupBy", "GroupExpr":
		c.grouped = true
	case "Order", "OrderBy", "OrderExpr", "OrderByClause", "Asc", "Desc":
		if len(args) > 0 {
			c.order = append(c.order, textOf(f, args[0]))
		}
	default:
		return false
	}
	return true
}

// addWhere takes a condition in text, or a map such as squirrel.Eq with constant keys.
func (c *clauses) addWhere(f *chain.Func, args []ast.Expr) {
	if len(args) == 0 {
		return
	}
	literal, ok := ast.Unparen(args[0]).(*ast.CompositeLit)
	if !ok {
		c.where = append(c.where, textOf(f, args[0]))
		return
	}
	operator := " = ?"
	if named, ok := types.Unalias(f.Info.TypeOf(literal)).(*types.Named); ok && named.Obj().Name() != "Eq" {
		operator = " <> ?" // any comparison that does not pin
	}
	for _, element := range literal.Elts {
		key := sqltext.Hole
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			key = textOf(f, pair.Key)
		}
		c.where = append(c.where, key+operator)
	}
}

// texts spells each argument.
func texts(f *chain.Func, args []ast.Expr) []string {
	var spelled []string
	for _, arg := range args {
		spelled = append(spelled, textOf(f, arg))
	}
	return spelled
}
