// Package sqlfix is the leaf for reads whose SQL the program writes out: those of database/sql, sqlx and pgx,
// and so sqlc's, and statements that squirrel builds.
//
// This file takes the call apart. text.go, prepared.go, built.go and squirrel.go find the statement. row.go, cursor.go,
// scanner.go and collect.go find where its rows go, and shape.go says what a key gets. fetch.go and scan.go spell
// the code for a chunk of keys, and keys.go the list of them in the statement.
package sqlfix

import (
	"cmp"
	"errors"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

const (
	notScanned guard.Reason = "the rows are not scanned in a way that can be repeated"
	noRows     guard.Reason = "the handle has no method that returns rows"
)

// A read is a call that fetches rows, taken apart.
type read struct {
	*bykeys.Query
	site    *plan.Site
	library *catalog.Library
	fn      *types.Func

	context, handle ast.Expr // context may be nil
	dest            ast.Expr // of sqlx's Get and Select
	sql             ast.Expr
	args            []ast.Expr
	keyArg          int

	text    text
	builder *builder // set in place of text
	keyed   *sqltext.Keyed

	isExpanded bool // the statement and its arguments come from sqlx.In

	scans []ast.Expr // the arguments of Scan, or nil if the library fills a row
	row   types.Type // of that row: a struct, or the only column

	validZeros []int // the scans of a summary that are a valid 0, not NULL, for a key without rows

	rows      *types.Var // that Query gives
	cursor    *cursor
	scanner   *scanner
	collector *collector
}

// Leaf implements bykeys.Leaf.
func Leaf(site *plan.Site) (*bykeys.Query, *guard.Refusal) {
	fn, _ := typeutil.Callee(site.Info, site.Call).(*types.Func)
	if fn == nil || !plan.Is[*ast.SelectorExpr](site.Call.Fun) {
		return nil, nil
	}
	known := catalog.Match(catalog.Callee{Func: fn})
	isRead := slices.Contains([]string{"QueryRow", "QueryRowx", "Query", "Queryx", "Get", "Select"}, baseName(fn))
	if !isRead || !known.Role.Sends() {
		return nil, nil
	}
	r := &read{Query: &bykeys.Query{Gives: []bykeys.Role{bykeys.GivesError}, NilIsMiss: true}, site: site, library: known.Library, fn: fn}
	switch {
	case known.Library == catalog.Squirrel && fn.Signature().Recv() != nil:
	case !fn.Signature().Variadic() || !slices.Contains([]*catalog.Library{catalog.DatabaseSQL, catalog.Sqlx, catalog.Pgx}, known.Library):
		return nil, nil
	case len(site.Call.Args) < fn.Signature().Params().Len()-1:
		return nil, nil // the arguments are the results of one call
	}
	r.readArguments()
	for _, step := range []func() *guard.Refusal{r.readHandle, r.readStatement, r.readResult, r.readShape, r.chooseFetch} {
		if refusal := step(); refusal != nil {
			return nil, refusal
		}
	}
	r.findShares()
	return r.Query, nil
}

func baseName(fn *types.Func) string { return strings.TrimSuffix(fn.Name(), "Context") }

// readArguments leaves sql nil for a prepared statement.
func (r *read) readArguments() {
	r.args = r.site.Call.Args
	params := r.fn.Signature().Params()
	next := func() (arg ast.Expr) {
		arg, r.args = r.args[0], r.args[1:]
		return arg
	}
	if params.Len() > 0 && plan.TypeName(params.At(0).Type()) == "context.Context" {
		r.context = next()
		r.Copied = append(r.Copied, r.context)
	}
	if method, _ := r.site.Call.Fun.(*ast.SelectorExpr); r.fn.Signature().Recv() != nil {
		r.handle = method.X
	} else {
		r.handle = next() // sqlx.Get(db, ...)
	}
	if name := baseName(r.fn); name == "Get" || name == "Select" {
		r.dest = next()
	}
	if len(r.site.Call.Args)-len(r.args) < params.Len()-1 {
		r.sql = next()
	}
}

func (r *read) readHandle() *guard.Refusal {
	if r.library == catalog.Squirrel { // the chain has the handle
		r.sql = r.site.Call
		return nil
	}
	if r.sql == nil {
		if refusal := r.readPreparation(); refusal != nil {
			return refusal
		}
	}
	r.Copied = append(r.Copied, r.handle)
	return plan.HandleVaries.RefuseIf("sql-handle-varies", r.handle, r.site.Varies(r.handle))
}

func (r *read) readStatement() (refusal *guard.Refusal) {
	switch {
	case r.library == catalog.Squirrel:
		refusal = r.readBuilder(r.site.Call, r.site.Statement(r.site.Call))
	case r.site.Spreads(r.site.Call):
		refusal = r.readBuilt()
	default:
		refusal = cmp.Or(r.readKey(), r.text.add(r.site, r.unwrapRebind(r.sql)))
	}
	if refusal != nil {
		return refusal
	}
	var err error
	if r.keyed, err = sqltext.ParseKeyed(r.text.sql, r.keyArg); err != nil {
		return refusalFor(err, r.sql)
	}
	if !r.castKeepsKey() {
		return plan.KeyNotEquated.Refuse("sql-key-cast", r.sql)
	}
	r.Tables, r.NotPostgres = sqltext.Tables(r.text.sql), !r.keyed.Numbered && !r.text.isRebound && r.builder == nil
	r.Copied = append(r.Copied, r.text.copied()...)
	r.chooseNames()
	return nil
}

// chooseNames takes a summary of owners JOIN dogs by the owners' id to be about dogs by owner ID.
func (r *read) chooseNames() {
	noun := func(table sqltext.Table) string {
		return edit.Exported(model.Singular(cmp.Or(table.Name[strings.LastIndex(table.Name, ".")+1:], "row")))
	}
	k := r.keyed
	r.Noun, r.Column = noun(k.From[0]), edit.Exported(k.Column.Name)
	if k.Summary && len(k.From) > 1 && k.Column.Name == "id" && k.Column.Table == cmp.Or(k.From[0].Alias, k.From[0].Name) {
		r.Noun, r.Column = noun(k.From[len(k.From)-1]), r.Noun+r.Column
	}
	if len(k.Items) == 1 && !k.Items[0].Star {
		r.Selected = cmp.Or(k.Items[0].Alias, k.Items[0].Column.Name)
	}
}

func (r *read) readKey() (refusal *guard.Refusal) {
	if r.keyArg, refusal = r.site.KeyAmong(r.args); refusal != nil {
		return refusal
	}
	r.Key = r.args[r.keyArg]
	for i, arg := range r.args {
		if i != r.keyArg {
			r.Copied, r.Harmless = append(r.Copied, arg), append(r.Harmless, bykeys.WithoutArray(r.site.Index, arg))
		}
	}
	return nil
}

// readResult finds where the rows go.
func (r *read) readResult() *guard.Refusal {
	switch baseName(r.fn) {
	case "Query", "Queryx":
		return r.readRows()
	case "QueryRow", "QueryRowx":
		return r.readRow()
	}
	return r.readDestination()
}

// refusalFor words an error of sqltext.
func refusalFor(err error, sql ast.Expr) *guard.Refusal {
	switch {
	case errors.Is(err, sqltext.ErrLocks):
		return plan.Locks.Refuse("sql-locks-rows", sql)
	case errors.Is(err, sqltext.ErrGroups):
		return plan.Groups.Refuse("sql-groups-rows", sql)
	case errors.Is(err, sqltext.ErrLimits):
		return plan.Limits.Refuse("sql-skips-rows", sql)
	case errors.Is(err, sqltext.ErrFunction):
		return plan.CallsFunction.Refuse("sql-calls-function", sql)
	case errors.Is(err, sqltext.ErrKey):
		return plan.KeyNotEquated.Refuse("sql-key-not-equated", sql)
	}
	return plan.NotUnderstood.Refuse("sql-not-understood", sql)
}
