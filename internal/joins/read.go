// Package joins finds the reads of a package, spells each as SQL whether it is raw text or a
// builder's chain, and says how many rows each of its joins gives. Cardinality comes from models,
// schema text and key names; where these leave it open, a join counts as to one.
package joins

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/chain"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/rule"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// A Read is a call that sends or prepares a statement.
type Read struct {
	Call    *ast.CallExpr
	Func    *chain.Func
	Library *catalog.Library

	SQL     string // "" if it cannot be told; may hold sqltext.Hole
	IsBuilt bool   // SQL is spelled from a builder's calls

	// Whole is set if the statement is known to have no LIMIT or OFFSET.
	Whole bool

	Dest ast.Expr   // the argument that receives the rows, or nil
	Rows types.Type // what receives the rows, or nil

	chain  []finding.Step
	schema *schema
}

// Reads lists a package's reads in the order of the text. It walks only the functions that hold one.
func Reads(pass *rule.Pass) []*Read {
	var reads []*Read
	funcs := chain.NewFuncs(pass.Package)
	inChain := map[*ast.CallExpr]bool{}
	for _, c := range chain.Reads(pass.Package) {
		reads = append(reads, ormRead(funcs, c))
		inChain[c.Finisher.CallExpr] = true
		for _, link := range c.Links {
			inChain[link.CallExpr] = true
		}
	}
	for _, id := range mentionsOfReads(pass.Info) {
		f := funcs.At(id.Pos())
		if call := callOf(f, id); call != nil && !inChain[call] {
			if read := directRead(pass, f, call, pass.Info.Uses[id].(*types.Func)); read != nil {
				reads = append(reads, read)
			}
		}
	}
	slices.SortFunc(reads, func(a, b *Read) int { return cmp.Compare(a.Call.Lparen, b.Call.Lparen) })
	known := &schema{pkg: pass.Package}
	for _, read := range reads {
		read.schema = known
	}
	return reads
}

// mentionsOfReads finds, without a walk, the uses of the functions that directRead can read.
func mentionsOfReads(info *types.Info) []*ast.Ident {
	var mentions []*ast.Ident
	reads := map[*types.Func]bool{}
	for id, object := range info.Uses {
		fn, ok := object.(*types.Func)
		if !ok {
			continue
		}
		isRead, seen := reads[fn]
		if !seen {
			isRead = takesSQL(catalog.Match(catalog.Callee{Func: fn})) || endsSquirrel(fn) || isSqlc(fn)
			reads[fn] = isRead
		}
		if isRead {
			mentions = append(mentions, id)
		}
	}
	return mentions
}

func takesSQL(known catalog.Call) bool {
	return (known.Role == catalog.Query || known.Role == catalog.Prepare) && known.SQL >= 0
}

// isSqlc reports whether fn is a method of sqlc's Queries or Querier.
func isSqlc(fn *types.Func) bool {
	name := receiverName(fn)
	return (name == "Queries" || name == "Querier") && fn.Pkg().Scope().Lookup("DBTX") != nil
}

func receiverName(fn *types.Func) string {
	if recv := fn.Signature().Recv(); recv != nil && fn.Pkg() != nil {
		if named := catalog.Named(recv.Type()); named != nil {
			return named.Obj().Name()
		}
	}
	return ""
}

func callOf(f *chain.Func, name *ast.Ident) *ast.CallExpr {
	if f == nil {
		return nil
	}
	var fun ast.Expr = name
	if selector, ok := f.Parent(name).(*ast.SelectorExpr); ok && selector.Sel == name {
		fun = selector
	}
	if call, ok := f.Parent(fun).(*ast.CallExpr); ok && ast.Unparen(call.Fun) == fun {
		return call
	}
	return nil
}

func directRead(pass *rule.Pass, f *chain.Func, call *ast.CallExpr, fn *types.Func) *Read {
	known := catalog.Match(catalog.Callee{Func: fn})
	read := &Read{Call: call, Func: f, Library: known.Library}
	switch {
	case endsSquirrel(fn):
		read.Library = catalog.Squirrel
		read.setBuilt(squirrelClauses(f, call))
	case isSqlc(fn):
		sent := pass.Program.Sends(fn)
		if len(sent) == 0 || !strings.HasPrefix(sent[0].Query.SQL, "-- name:") {
			return nil
		}
		read.Library, read.chain = catalog.ByName(sent[0].Query.Library), sent[0].Chain
		read.Rows = firstResult(fn)
		read.setRaw(sent[0].Query.SQL)
	case known.SQL < len(call.Args):
		read.setRaw(textOf(f, call.Args[known.SQL]))
		if known.SQL > 0 {
			dest := call.Args[known.SQL-1]
			if row, _ := RowType(f.Info.TypeOf(dest)); row != nil && !catalog.IsHandle(row) {
				read.Dest, read.Rows = dest, f.Info.TypeOf(dest)
			}
		}
	}
	return read
}

func firstResult(fn *types.Func) types.Type {
	if results := fn.Signature().Results(); results.Len() > 0 {
		return results.At(0).Type()
	}
	return nil
}

func (r *Read) setRaw(sql string) { r.SQL, r.Whole = sql, IsWhole(sql) }

// IsWhole reports whether a statement is a read that is known to its end and has no LIMIT or OFFSET.
func IsWhole(sql string) bool {
	text := strings.ToLower(sql)
	return sqltext.VerbOf(sql) == sqltext.Read && strings.Contains(text, "from") &&
		!slices.ContainsFunc([]string{sqltext.Hole, "limit", "offset", "fetch", " top ", "rownum", "row_number"},
			func(word string) bool { return strings.Contains(text, word) })
}

// Finding returns a finding at the read, whose message begins with the call.
func (r *Read) Finding(message string) finding.Finding {
	found := finding.Finding{Pos: r.Call.Pos(), End: r.Call.End(), Message: Subject(r.Call) + " " + message, Chain: r.chain}
	if !r.IsBuilt {
		found.SQL = r.SQL
	}
	return found
}

// Subject names a call without its arguments or the links before it: "db…Find".
func Subject(call *ast.CallExpr) string {
	method, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr)
	if !ok {
		return types.ExprString(call.Fun)
	}
	start, separator := method.X, "."
	for {
		link, ok := ast.Unparen(start).(*ast.CallExpr)
		if !ok {
			return types.ExprString(start) + separator + method.Sel.Name
		}
		start, separator = link.Fun, "…"
		if selector, ok := start.(*ast.SelectorExpr); ok {
			start = selector.X
		}
	}
}
