// Package hoist runs an invariant read once.
//
// The read stays where it is, with the code that checks its error and drains its rows, behind a
// flag. So it is first sent, and fails, exactly when it was before. region.go chooses those
// statements, results.go says which of their values later iterations need, and guards.go judges them.
package hoist

import (
	"cmp"
	"fmt"
	"go/ast"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

const (
	hasEffects guard.Reason = "the read or its error handling does more than read"
	unseen     guard.Reason = "the helper's other effects are not known"
	unstable   guard.Reason = "the query may give another answer each time"
	sharedPart guard.Reason = "the query is built on a chain from outside the loop"
	staysOpen  guard.Reason = "the rows are not drained where they are read"
	shares     guard.Reason = "the iterations would share the result's memory"
)

// Library lists the package's fixes.
var Library = emit.Library{Safe: []emit.Rewriter{rewriter(false)}, Review: []emit.Rewriter{rewriter(true)}}

// rewriter takes helpers whose source is not at hand to only read, if it may assume.
func rewriter(assume bool) emit.Rewriter {
	return func(request *emit.Request) (func(*edit.Fix) string, *guard.Refusal) {
		// The guards may prove a read invariant that the rules took to vary.
		reported := request.Rule == "invariant"
		if !reported && (assume || request.Rule != "loopquery") {
			return nil, nil
		}
		r, refusal := newRegion(request.Site, assume)
		if refusal != nil && !reported {
			return nil, nil
		} else if refusal != nil {
			return nil, refusal
		}
		// An outer loop may repeat the read just the same.
		for n := r.Parent(r.Loop.Stmt); n != nil && !plan.Is[*ast.FuncLit](n); n = r.Parent(n) {
			if site, refusal := plan.NewSite(r.Index, r.Effects, n, r.Call); refusal == nil {
				outer, refusal := newRegion(site, assume)
				if refusal != nil {
					break
				}
				r = outer
			}
		}
		return r.write, nil
	}
}

func (r *region) write(fix *edit.Fix) string {
	subject := edit.Unexported(r.subject())
	loaded := fix.Local(subject+"Loaded", subject+"Read")
	var declarations, caches, values []string
	var restore strings.Builder
	for _, result := range r.results {
		name := edit.Exported(cmp.Or(result.name, subject))
		cache, typ := fix.Local("cached"+name, "first"+name), fix.Type(result.typ)
		fix.NeedAt(r.Loop.Anchor.Pos(), typ)
		declarations, caches = append(declarations, "var "+cache+" "+typ), append(caches, cache)
		place := result.name
		if result.place != nil {
			place = fix.Text(result.place)
		}
		values = append(values, place)
		fmt.Fprintf(&restore, "\n%s %s %s", place, result.operator, cache)
		if result.copied {
			restore.WriteString("\n" + r.ownCopy(place, result.typ))
		}
	}
	for _, v := range r.redeclared {
		fmt.Fprintf(&restore, "\nvar %s %s", v.Name(), fix.Type(v.Type()))
	}
	fix.NeedAt(r.Call.Pos(), "true", "false", "append", "nil")
	fix.InsertBefore(r.Loop.Anchor, strings.Join(append(declarations, loaded+" := false\n"), "\n"))

	first, last := r.stmts[0], r.stmts[len(r.stmts)-1]
	keep := strings.Join(append(caches, loaded), ", ") + " = " + strings.Join(append(values, "true"), ", ")
	open := "if !" + loaded + " {\n"
	if r.inline {
		fix.InsertBefore(first, open+keep+"\n}\n")
		fix.Replace(r.Call.Pos(), r.Call.End(), caches[0])
	} else {
		fix.Restate(first, last, open+fix.Source(first.Pos(), last)+"\n"+keep+"\n}"+restore.String())
	}
	for _, fn := range r.assumed {
		fix.Assume(fn.Name() + " only reads the database")
	}
	for _, doubt := range r.doubts {
		fix.Assume(doubt.Clause)
	}
	return "Run the query once"
}

// subject is the word that the new variables are named after.
func (r *region) subject() string {
	for _, result := range r.results {
		if result.name != "" && !plan.IsErrorType(result.typ) {
			return result.name
		}
	}
	name := edit.NameOf(r.Call.Fun, "result")
	for _, verb := range []string{"Get", "get", "Load", "load", "Fetch", "fetch", "Find", "find"} {
		name = cmp.Or(strings.TrimPrefix(name, verb), name)
	}
	return name
}
