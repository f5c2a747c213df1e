// Package chain reads the calls that build and send an ORM's read, also where they are spread over
// the statements of a function.
package chain

import (
	"go/ast"
	"go/constant"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
)

// A Link is one method call of a chain.
type Link struct {
	*ast.CallExpr
	Name     *ast.Ident
	Receiver ast.Expr

	// Conditional is set if the query may be sent without this call.
	Conditional bool

	// Shared is set if the call's result is kept in a variable that serves something else too,
	// such as another query.
	Shared bool

	// Reused is Shared, but for queries that only count.
	Reused bool
}

// Is reports whether the method has one of the names.
func (l Link) Is(names ...string) bool { return slices.Contains(names, l.Name.Name) }

// A Chain is a read of GORM, jinzhu/gorm, bun, xorm or ent.
type Chain struct {
	Library  *catalog.Library
	Func     *Func
	Handle   ast.Expr // what the first link is called on; the db of gorm.G[T](db)
	Links    []Link   // in the order of the text, without the finisher
	Finisher Link     // sends the query

	// Generic is the T of GORM's generics API, or nil.
	Generic types.Type

	// Open is set if code that is not in Links may add to the query: a variable that holds it is
	// handed on or given another value. What Handle carries already is never known.
	Open bool
}

// Named returns the links that have one of the names.
func (c *Chain) Named(names ...string) []Link {
	return slices.DeleteFunc(slices.Clone(c.Links), func(l Link) bool { return !l.Is(names...) })
}

// Has reports whether a link has one of the names.
func (c *Chain) Has(names ...string) bool {
	return slices.ContainsFunc(c.Links, func(l Link) bool { return l.Is(names...) })
}

// Dest returns the argument that the query fills, such as &dogs. It returns nil if the rows are
// the finisher's result, or there is no single destination.
func (c *Chain) Dest() ast.Expr {
	last, args := c.Finisher, c.Finisher.Args
	switch {
	case c.Library == catalog.Bun && last.Is("Scan", "ScanAndCount", "Exec") && len(args) == 1:
		return c.lastArg("Model")
	case c.Library == catalog.Bun || c.Library == catalog.Ent || c.Generic != nil:
		if last.Is("Scan", "ScanX", "ScanAndCount", "Exec") && len(args) == 2 {
			return args[1]
		}
	case last.Is("Find", "FindAndCount", "FindInBatches", "First", "Take", "Last", "FirstOrInit", "Get", "Scan", "Related") && len(args) > 0:
		return args[0]
	}
	return nil
}

// Rows returns the type that receives the rows, such as []Dog or Dog, or nil if there is none.
func (c *Chain) Rows() types.Type {
	var t types.Type
	switch dest := c.Dest(); {
	case dest != nil:
		t = c.Func.Info.TypeOf(dest)
	case c.Generic != nil && c.Finisher.Is("Find", "FindInBatches"):
		return types.NewSlice(c.Generic)
	case c.Generic != nil && c.Finisher.Is("First", "Take", "Last"):
		return c.Generic
	case c.Library == catalog.Ent && c.Finisher.Is("All", "AllX", "First", "FirstX", "Only", "OnlyX"):
		t = c.Func.Info.TypeOf(c.Finisher.CallExpr)
		if results, ok := t.(*types.Tuple); ok {
			t = results.At(0).Type()
		}
	}
	return deref(t)
}

// Row returns the type of one row, without pointers, and whether the query fills a list of them.
// It returns nil if there are no rows.
func (c *Chain) Row() (row types.Type, many bool) { return RowOf(c.Rows()) }

// Model returns the type whose table is read: the one that the chain names, or else that of a row.
func (c *Chain) Model() types.Type {
	if c.Generic != nil {
		return deref(c.Generic)
	}
	named := c.Rows()
	if arg := c.lastArg("Model"); arg != nil {
		named = c.Func.Info.TypeOf(arg)
	}
	model, _ := RowOf(named)
	return model
}

func (c *Chain) lastArg(name string) ast.Expr {
	if links := c.Named(name); len(links) > 0 && len(links[len(links)-1].Args) == 1 {
		return links[len(links)-1].Args[0]
	}
	return nil
}

// RowOf returns T for T or a slice, array or map of T, with or without pointers, and whether it is a list.
func RowOf(t types.Type) (row types.Type, many bool) {
	if t = deref(t); t == nil {
		return nil, false
	}
	switch list := t.Underlying().(type) {
	case *types.Slice:
		return deref(list.Elem()), true
	case *types.Array:
		return deref(list.Elem()), true
	case *types.Map:
		if !types.IsInterface(list.Elem()) { // otherwise one row, by column
			return deref(list.Elem()), true
		}
	}
	return t, false
}

func deref(t types.Type) types.Type {
	for {
		pointer, ok := types.Unalias(t).(*types.Pointer)
		if !ok {
			return types.Unalias(t)
		}
		t = pointer.Elem()
	}
}

// String returns the value of a constant string.
func String(info *types.Info, e ast.Expr) (string, bool) {
	value := info.Types[e].Value
	if value == nil || value.Kind() != constant.String {
		return "", false
	}
	return constant.StringVal(value), true
}
