package viewload

import (
	"fmt"
	"go/ast"
	"go/types"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/rule"
	"github.com/nplusonelint/nplusonelint/internal/summary"
)

// A load is a query that is sent for each item.
type load struct {
	query summary.Query
	chain []finding.Step
	each  string // "each of dogs"
}

func (l load) report(pass *rule.Pass, at ast.Node, subject, remedy string) {
	pass.Report(finding.Finding{
		Pos: at.Pos(), End: at.End(), Chain: l.chain, SQL: l.query.SQL,
		Message: fmt.Sprintf("%s runs one query for %s; %s", subject, l.each, remedy),
		Queries: []finding.Query{{Chain: l.chain, SQL: l.query.SQL}},
	}, nil)
}

// reads returns the reads of a function. Any type may stand behind an interface of the standard
// library, so nothing is known of its methods.
func reads(program *summary.Program, fn *types.Func) []summary.Sent {
	if fn.Pkg() == nil || summary.IsStandard(fn.Pkg().Path()) {
		return nil
	}
	return slices.DeleteFunc(program.Sends(fn), isWrite)
}

func isWrite(sent summary.Sent) bool { return sent.Query.Write }

// loadOf picks the read that a function repeats when it is called for each item. A getter that
// keeps what it loads repeats only if it belongs to the item, and the list was not preloaded.
func (t *tracer) loadOf(name string, candidates []summary.Sent, ofItem bool, each string) (load, bool) {
	for _, sent := range candidates {
		if sent.Lazy == "" || ofItem && !t.isPreloaded(sent.Lazy) {
			at := t.Fset.Position(t.at.Lparen)
			first := finding.Step{Callee: name, File: stepFile(t.Types, at.Filename), Line: at.Line}
			return load{sent.Query, slices.Concat([]finding.Step{first}, sent.Chain), each}, true
		}
	}
	return load{}, false
}

func (t *tracer) isPreloaded(field string) bool {
	return t.Program.FilledBefore(t.Types, field, t.at.Pos())
}

func stepFile(pkg *types.Package, filename string) string {
	return path.Join(pkg.Path(), filepath.Base(filename))
}

// funcName spells a function as its reader would: "Dog.String", "json.Marshal".
func funcName(fn *types.Func, from *types.Package) string {
	if recv := fn.Signature().Recv(); recv != nil {
		if named := catalog.Named(recv.Type()); named != nil {
			return named.Obj().Name() + "." + fn.Name()
		}
	} else if fn.Pkg() != from {
		return fn.Pkg().Name() + "." + fn.Name()
	}
	return fn.Name()
}

// calleeName spells the function of a call as it is written, unless that is a chain of calls.
func calleeName(info *types.Info, call *ast.CallExpr) string {
	if name := types.ExprString(call.Fun); !strings.Contains(name, "(") {
		return name
	}
	if fn, ok := typeutil.Callee(info, call).(*types.Func); ok {
		return funcName(fn, nil)
	}
	return "the call"
}
