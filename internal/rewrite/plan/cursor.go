package plan

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
)

// A Cursor is what a loop over rows.Next() reads. A first loop can run its declarations and its
// scan, and keep the variables and the error of each row for the loop to pick up.
type Cursor struct {
	Next    *ast.CallExpr
	Scan    *ast.CallExpr
	Checked bool // the result of Scan is used

	Declarations []ast.Stmt   // of the variables that Scan fills, in the loop's body
	Outer        []*types.Var // those that it fills and that outlive an iteration
	Carried      []*types.Var // of both kinds, all that the rest of the code needs

	// The names of a row's type, the slice of rows, a row, and its error. Only a plan sets them.
	Type, Rows, Row, Err string

	closes []*ast.CallExpr
}

// Header spells a loop over the drained rows, up to the brace.
func (c *Cursor) Header() string { return "for _, " + c.Row + " := range " + c.Rows }

func (c *Cursor) carries(v *types.Var) bool { return c != nil && slices.Contains(c.Carried, v) }

func (c *Cursor) owns(call *ast.CallExpr) bool {
	return call == c.Scan || slices.Contains(c.closes, call)
}

// readCursor returns nil unless the loop does nothing with its cursor but scan it once, before
// anything that could skip the row, and close it on the way out.
func (x *Index) readCursor(loop *ast.ForStmt) *Cursor {
	next, _ := loop.Cond.(*ast.CallExpr)
	if next == nil || loop.Init != nil || loop.Post != nil {
		return nil
	}
	method, _ := next.Fun.(*ast.SelectorExpr)
	if method == nil || method.Sel.Name != "Next" || x.Var(method.X) == nil || !isRows(x.Info.TypeOf(method.X)) {
		return nil
	}
	c := &Cursor{Next: next}
	for _, use := range x.Uses(x.Var(method.X)) {
		name, call := x.methodCalledOn(use)
		switch {
		case !Within(loop.Body, use.Pos()):
		case name == "Close" && x.returnsAfter(x.Statement(call)):
			c.closes = append(c.closes, call)
		case (name == "Scan" || name == "StructScan") && c.Scan == nil && !call.Ellipsis.IsValid():
			c.Scan = call
		default:
			return nil
		}
	}
	if c.Scan == nil || !x.readScan(c, loop.Body) {
		return nil
	}
	return c
}

func isRows(t types.Type) bool {
	named := catalog.Named(t)
	if named == nil || named.Obj().Name() != "Rows" {
		return false
	}
	path := pathOf(named.Obj())
	return path == "database/sql" || path == "github.com/jmoiron/sqlx" || strings.HasPrefix(path, "github.com/jackc/pgx")
}

func (x *Index) methodCalledOn(id *ast.Ident) (string, *ast.CallExpr) {
	if method, ok := x.Parent(id).(*ast.SelectorExpr); ok {
		if call, ok := x.Parent(method).(*ast.CallExpr); ok && call.Fun == method {
			return method.Sel.Name, call
		}
	}
	return "", nil
}

func (x *Index) returnsAfter(stmt ast.Stmt) bool {
	_, after, _ := x.Siblings(stmt)
	return len(after) == 1 && Is[*ast.ReturnStmt](after[0]) && !Is[*ast.FuncLit](x.repeatedWith(stmt))
}

// ScanStatement returns the statement of the loop's body that holds the scan.
func (x *Index) ScanStatement(c *Cursor) ast.Stmt {
	stmt := x.Statement(c.Scan)
	if parent, ok := x.Parent(stmt).(*ast.IfStmt); ok && parent.Init == stmt {
		return parent
	}
	return stmt
}

func (x *Index) readScan(c *Cursor, body *ast.BlockStmt) bool {
	stmt := x.ScanStatement(c)
	before, _, _ := x.Siblings(stmt)
	_, inOperator := x.Parent(c.Scan).(*ast.BinaryExpr)
	if c.Checked = !Is[*ast.ExprStmt](x.Parent(c.Scan)); x.Parent(stmt) != body || inOperator ||
		Is[*ast.DeferStmt](stmt) || Is[*ast.GoStmt](stmt) || !c.Checked && stmt != x.Statement(c.Scan) {
		return false
	}
	for _, dest := range c.Scan.Args {
		if !x.addDestination(c, dest, body) {
			return false
		}
	}
	for _, v := range x.DeclaredBy(c.Declarations...) {
		if slices.ContainsFunc(x.Uses(v), func(id *ast.Ident) bool { return id.Pos() >= c.Scan.End() }) {
			c.Carried = append(c.Carried, v)
		} else if len(x.Uses(v)) == 0 || !Within(c.Scan, x.Uses(v)[0].Pos()) {
			return false
		}
	}
	c.Carried = append(c.Carried, c.Outer...)
	filled := slices.Concat(x.DeclaredBy(c.Declarations...), c.Outer)
	return !slices.ContainsFunc(before, func(earlier ast.Stmt) bool {
		return contains(earlier, func(n ast.Node) bool {
			id, _ := n.(*ast.Ident)
			v, _ := x.Info.Uses[id].(*types.Var)
			return Is[*ast.BranchStmt](n) || slices.Contains(filled, v)
		})
	})
}

// addDestination notes the variable that an argument of Scan leads into.
func (x *Index) addDestination(c *Cursor, dest ast.Expr, body *ast.BlockStmt) bool {
	if call, ok := dest.(*ast.CallExpr); ok && len(call.Args) == 1 && types.ExprString(call.Fun) == "pq.Array" {
		dest = call.Args[0]
	}
	place := AddressOf(dest)
	if place == nil {
		place = dest
	}
	if x.holdsRawBytes(x.Info.TypeOf(place), 0) {
		return false
	}
	// A copy of the variable then has its own copy of what is scanned.
	inPlace := place != dest && isPlain(x.Info.TypeOf(place))
	for sel, ok := place.(*ast.SelectorExpr); ok; sel, ok = place.(*ast.SelectorExpr) {
		inPlace = inPlace && x.Info.Selections[sel] != nil && !x.Info.Selections[sel].Indirect()
		place = sel.X
	}
	v := x.Var(place)
	if v == nil || isGlobal(v) {
		return false
	}
	if !Within(body, v.Pos()) {
		if !slices.Contains(c.Outer, v) {
			c.Outer = append(c.Outer, v)
		}
		return (inPlace || isPlain(v.Type())) && !slices.ContainsFunc(x.Uses(v), func(id *ast.Ident) bool {
			return !Within(c.Scan, id.Pos()) && (x.isAddressed(id) || x.isChanged(id) && (Within(body, id.Pos()) || Is[*ast.FuncLit](x.repeatedWith(id))))
		})
	}
	stmt, _ := x.Declaration(v)
	if stmt != nil && !slices.Contains(c.Declarations, stmt) {
		c.Declarations = append(c.Declarations, stmt)
	}
	return stmt != nil && x.Parent(stmt) == body && !slices.ContainsFunc(x.DeclaredBy(stmt), func(v *types.Var) bool {
		stmt, value := x.Declaration(v)
		return stmt == nil || value != nil && !x.isBlankValue(value)
	}) && !contains(stmt, func(n ast.Node) bool {
		id, ok := n.(*ast.Ident)
		return ok && x.Info.Uses[id] != nil && x.isAssigned(id)
	})
}

// isChanged reports whether e, or a part of it, is assigned where it stands.
func (x *Index) isChanged(e ast.Expr) bool {
	switch parent := x.Parent(e).(type) {
	case *ast.SelectorExpr:
		return x.isChanged(parent)
	case *ast.IndexExpr:
		return ast.Unparen(parent.X) == e && x.isChanged(parent)
	}
	return x.isAssigned(e)
}

// isBlankValue reports whether an expression makes a value out of nothing but literals.
func (x *Index) isBlankValue(e ast.Expr) bool {
	return !contains(e, func(n ast.Node) bool {
		id, _ := n.(*ast.Ident)
		call, isCall := n.(*ast.CallExpr)
		v, isVar := x.Info.Uses[id].(*types.Var)
		return isVar && !v.IsField() || isCall && x.Builtin(call) != "new" && x.Builtin(call) != "make" || Is[*ast.FuncLit](n)
	})
}

// holdsRawBytes looks through a destination for the driver's memory.
func (x *Index) holdsRawBytes(t types.Type, depth int) bool {
	switch inner := t.Underlying().(type) {
	case *types.Pointer:
		return depth < 3 && x.holdsRawBytes(inner.Elem(), depth+1)
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(inner.Fields()), func(v *types.Var) bool { return x.holdsRawBytes(v.Type(), depth) })
	}
	return IsDriverMemory(t)
}

// DeclaredBy lists the variables that statements declare.
func (x *Index) DeclaredBy(stmts ...ast.Stmt) (vars []*types.Var) {
	for _, stmt := range stmts {
		for n := range ast.Preorder(stmt) {
			id, _ := n.(*ast.Ident)
			if v, ok := x.Info.Defs[id].(*types.Var); ok && !v.IsField() {
				vars = append(vars, v)
			}
		}
	}
	return vars
}

// StructOf returns the struct type that a variable's declaration spells out, if the same text
// means the same ahead of the loop.
func (p *Plan) StructOf(v *types.Var) (literal *ast.StructType) {
	stmt, _ := p.Declaration(v)
	if stmt == nil {
		return nil
	}
	for n := range ast.Preorder(stmt) {
		if spelled, ok := n.(*ast.StructType); ok && (types.Identical(p.Info.TypeOf(spelled), v.Type()) || types.Identical(types.NewPointer(p.Info.TypeOf(spelled)), v.Type())) {
			literal = spelled
		}
	}
	if literal == nil || contains(literal, func(n ast.Node) bool {
		id, _ := n.(*ast.Ident)
		selector, _ := p.Parent(n).(*ast.SelectorExpr)
		return p.Info.Uses[id] != nil && (selector == nil || selector.Sel != id) && !newEvaluator(p.Site).inScope(p.Info.Uses[id])
	}) {
		return nil
	}
	return literal
}

// drainCursor names the drained rows. It refuses a loop that may leave rows unread and go on,
// since the code after it could then tell that they have been read.
func (p *Plan) drainCursor() *guard.Refusal {
	cursor, loop, site := *p.Loop.cursor, *p.Loop, *p.Site
	if p.alone(p.Loop).VisitsEveryElement() != nil || contains(loop.Body, func(n ast.Node) bool {
		branch, ok := n.(*ast.BranchStmt)
		return ok && p.jumpOf(branch) == leavesLoop
	}) {
		return StopsEarly.Refuse("cursor-left-unread", loop.Stmt)
	}
	noun, fields := "Row", edit.Names{}
	for _, v := range cursor.Carried {
		fields[v.Name()] = true
		if named := catalog.Named(v.Type()); named != nil && len(cursor.Carried) == 1 && !isLibrary(p.Index, named.Obj().Pkg()) {
			noun = model.Singular(edit.Exported(named.Obj().Name()))
		}
	}
	readsCursor := func(n ast.Node) bool {
		other, ok := n.(*ast.ForStmt)
		return ok && p.readCursor(other) != nil
	}
	cursor.Type, cursor.Rows = p.freshName("scanned"+noun, readsCursor), p.freshName("scanned"+edit.Plural(noun), readsCursor)
	cursor.Row, cursor.Err = p.freshName("scanned", readsCursor), fields.Take("err")
	loop.cursor, site.Loop = &cursor, &loop
	p.Site, p.Cursor, p.ListCode = &site, &cursor, cursor.Rows
	p.ahead = newEvaluator(p.Site)
	for _, v := range cursor.Carried {
		if _, value := p.Declaration(v); (AddressOf(value) != nil || p.isNewOfType(value)) && !p.reassigned(v) {
			p.ahead.nonNil = append(p.ahead.nonNil, cursor.Row+"."+v.Name())
		}
	}
	return nil
}
