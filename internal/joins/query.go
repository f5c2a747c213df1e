package joins

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/chain"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// A Query is a read of two tables or more.
type Query struct {
	*Read
	*sqltext.Select
	Joined []*Table // one for each of From

	gathered []string // see Gathers; nil until it is asked
}

// Query reads the statement's joins. It returns nil if there are none, or the text does not parse.
func (r *Read) Query() *Query {
	if r.SQL == "" {
		return nil
	}
	s, err := sqltext.Sketch(r.SQL)
	if err != nil || len(s.From) < 2 || len(s.From) > maxTables || s.Compound.Present() {
		return nil
	}
	q := &Query{Read: r, Select: s}
	q.readTables(r.schema)
	return q
}

// Gathers reports whether the function collects the table's rows in a field of something else,
// as in owner.Dogs = append(owner.Dogs, dog).
func (q *Query) Gathers(t *Table) bool {
	if q.gathered == nil {
		q.gathered = []string{}
		for node := range ast.Preorder(q.Func.Decl) {
			if field, ok := Appended(q.Func.Info, node).(*ast.SelectorExpr); ok && node.Pos() > q.Call.Pos() && q.isParent(field.X) {
				q.gathered = append(q.gathered, field.Sel.Name)
				if row, _ := RowType(q.Func.Info.TypeOf(field)); row != nil {
					q.gathered = append(q.gathered, row.Obj().Name())
				}
			}
		}
	}
	return slices.ContainsFunc(q.gathered, t.Is)
}

// isParent tells one parent among many from a response that holds the whole list: it is declared in
// a loop, is an element, or is named like a table.
func (q *Query) isParent(holder ast.Expr) bool {
	if row, _ := RowType(q.Func.Info.TypeOf(holder)); row != nil &&
		slices.ContainsFunc(q.Joined, func(t *Table) bool { return t.Is(row.Obj().Name()) }) {
		return true
	}
	if v := q.Func.Local(holder); v != nil {
		mentions := q.Func.Mentions(v)
		return len(mentions) > 0 && LoopAround(q.Func, mentions[0]) != nil
	}
	_, isElement := ast.Unparen(holder).(*ast.IndexExpr)
	return isElement
}

// Appended returns the first argument if node is a call of append, and otherwise nil.
func Appended(info *types.Info, node ast.Node) ast.Expr {
	if call, ok := node.(*ast.CallExpr); ok && IsBuiltin(info, call, "append") && len(call.Args) > 1 {
		return ast.Unparen(call.Args[0])
	}
	return nil
}

// IsBuiltin reports whether the call is of the built-in function with this name.
func IsBuiltin(info *types.Info, call *ast.CallExpr, name string) bool {
	id, ok := ast.Unparen(call.Fun).(*ast.Ident)
	return ok && info.Uses[id] == types.Universe.Lookup(name)
}

// Selected lists the tables that the select list draws on. all is set if it has a bare *,
// and unclear if it has a column that names no table.
func (q *Query) Selected() (tables []*Table, all, unclear bool) {
	for _, item := range q.Items {
		all = all || item.In(q.Text) == "*"
		for _, use := range sqltext.Uses(item.In(q.Text)) {
			if t := q.TableOf(use.Column); t != nil {
				tables = append(tables, t)
			} else if use.Test != sqltext.InSubquery {
				unclear = true
			}
		}
	}
	return tables, all, unclear
}

// Eager names the call by which the library loads children in a query of their own.
func (r *Read) Eager() string {
	switch r.Library {
	case catalog.GORM, catalog.JinzhuGORM:
		return "Preload"
	case catalog.Bun:
		return "Relation"
	case catalog.Xorm:
		return "In"
	}
	return r.Library.Remedies.Read
}

// LoopAround returns the body of the innermost loop whose body holds the node, or nil.
func LoopAround(f *chain.Func, node ast.Node) *ast.BlockStmt {
	for ; node != nil; node = f.Parent(node) {
		if body, ok := node.(*ast.BlockStmt); ok {
			switch f.Parent(body).(type) {
			case *ast.ForStmt, *ast.RangeStmt:
				return body
			}
		}
	}
	return nil
}
