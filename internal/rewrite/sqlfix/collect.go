package sqlfix

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
)

// A collector is pgx's way to read rows:
//
//	rows, _ := pool.Query(ctx, query, id)
//	dogs, err := pgx.CollectRows(rows, pgx.RowToStructByName[Dog])
type collector struct {
	pkg             *types.Package // pgx
	converter       string         // RowToStructByName
	wantsExactlyOne bool
}

// collectCall returns the call of one of pgx's Collect functions that is given the rows, or nil.
func (r *read) collectCall() *ast.CallExpr {
	for _, use := range r.site.Uses(r.rows) {
		call, ok := r.site.Parent(use).(*ast.CallExpr)
		if ok && slices.Contains([]string{"CollectRows", "CollectOneRow", "CollectExactlyOneRow"}, r.pgxFunction(call)) {
			return call
		}
	}
	return nil
}

// pgxFunction returns the name of the function of pgx's that is called, or "".
func (r *read) pgxFunction(call *ast.CallExpr) string {
	fn := typeutil.StaticCallee(r.site.Info, call)
	if fn == nil || fn.Pkg() == nil || catalog.Owner(fn.Pkg().Path()) != catalog.Pgx {
		return ""
	}
	return fn.Name()
}

// readCollect is given the statements after the query and its check. The check is not needed, as the rows repeat its error.
func (r *read) readCollect(call *ast.CallExpr, after []ast.Stmt) *guard.Refusal {
	c := &collector{pkg: typeutil.StaticCallee(r.site.Info, call).Pkg(), converter: r.pgxFunction(&ast.CallExpr{Fun: call.Args[1]})}
	if !strings.HasPrefix(c.converter, "RowTo") || c.converter == "RowToMap" || c.converter == "RowToAddrOf" {
		return notScanned.Refuse("pgx-own-converter", call.Args[1])
	}
	uses := 1
	if len(after) > 0 && r.defersClose(after[0]) {
		r.Own, uses = append(r.Own, after[0]), 2
	}
	if len(r.site.Uses(r.rows)) != uses {
		return notScanned.Refuse("pgx-rows-used-otherwise", call)
	}
	results, _ := r.site.Info.TypeOf(call).(*types.Tuple)
	r.collector, r.Outcome, r.Gives, r.row = c, call, []bykeys.Role{bykeys.GivesValue, bykeys.GivesError}, results.At(0).Type()
	c.wantsExactlyOne = r.pgxFunction(call) == "CollectExactlyOneRow"
	if list, ok := r.row.(*types.Slice); ok && r.pgxFunction(call) == "CollectRows" {
		r.Shape, r.EmptyIsNotNil, r.row = bykeys.List, true, list.Elem()
	}
	return nil
}

// collect spells the statements that put the result of a query in a list. Its elements have the given type, or point to it.
func (c *collector) collect(w *bykeys.Writer, query, list, element string, pointers bool) string {
	converter := strings.Replace(c.converter, "AddrOf", "", 1)
	if pointers {
		converter = strings.Replace(converter, "RowTo", "RowToAddrOf", 1)
	}
	return fmt.Sprintf("%[1]s, %[2]s := %[3]s\nif %[2]s != nil {\n%[4]s}\n%[5]s, %[2]s := %[6]sCollectRows(%[1]s, %[6]s%[7]s[%[8]s])\nif %[2]s != nil {\n%[4]s}\n",
		w.Name("rows"), w.Err, query, w.Fail, list, w.Qualifier(c.pkg), converter, element)
}
