package bulk

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/purity"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// moved lists the nodes of the code that comes to run once for the list.
func (s *step) moved() (nodes []ast.Node) {
	visit := func(n ast.Node) bool {
		e, _ := n.(ast.Expr)
		if n == nil || slices.Contains(s.Values, e) || slices.Contains(s.Dropped, n) || s.isCut(n) || s.isInDroppedResult(n) {
			return false
		}
		nodes = append(nodes, n)
		return true
	}
	for _, stmt := range s.stmts {
		ast.Inspect(stmt, visit)
	}
	for _, e := range s.Added {
		ast.Inspect(e, visit)
	}
	return nodes
}

// checkOperands wants the moved code to mean the same for every element. isOfElement finds the names that do not.
func (f *Fixer) checkOperands(s *step, isOfElement func(*ast.Ident) bool) *guard.Refusal {
	varies := func(n ast.Node) bool {
		id, ok := n.(*ast.Ident)
		obj := s.site.Info.Uses[id]
		return ok && obj != nil && !plan.Within(s, obj.Pos()) && !s.isOutcome(id) && isOfElement(id)
	}
	s.cutElement(varies)
	for _, n := range s.moved() {
		isOperand := n.Pos() < s.site.Call.End()
		call, isCall := n.(*ast.CallExpr)
		switch {
		case varies(n) && isOperand:
			return plan.Changes.Refuse("write-operand-declared-in-loop", n)
		case varies(n):
			return plan.NeedsElement.Refuse("write-failure-needs-element", n)
		case isCall && call.End() < s.site.Call.End() && !f.givesTheSame(s, call):
			return plan.Changes.Refuse("write-operand-has-effect", call)
		}
	}
	return nil
}

func (f *Fixer) givesTheSame(s *step, call *ast.CallExpr) bool {
	fn, ok := typeutil.Callee(s.site.Info, call).(*types.Func)
	switch {
	case !ok:
		return s.site.Builtin(call) != "" || s.site.Info.Types[call.Fun].IsType()
	case isClock(fn):
		s.Assumes = append(s.Assumes, SharedTimestamp)
		return true
	case purity.Of(fn).IsPure(), f.computes(fn):
		return true
	}
	s.Assumes = append(s.Assumes, f.assumedOfPreparing(fn)...)
	return workspace.PreparesHandle(fn)
}

// assumedOfPreparing says what it takes to make one context or handle for all writes, where each had its own.
func (f *Fixer) assumedOfPreparing(fn *types.Func) []string {
	if fn.FullName() == "context.WithTimeout" {
		return []string{"the time limit of one write is enough for all"}
	}
	pkg := f.module.Declaring(fn)
	if pkg == nil || ast.IsGenerated(pkg.Pkg.FileAt(fn.Pos())) {
		return nil
	}
	if body := pkg.BodyOf(fn); f.module.Effect(pkg, pkg.FuncOf(body), body.List, workspace.PreparesHandle) != nil {
		return []string{fn.Name() + " may be called once for all"}
	}
	return nil
}

func isClock(fn *types.Func) bool { return fn.FullName() == "time.Now" }

func (f *Fixer) computes(fn *types.Func) bool {
	_, computes := f.module.Computes(fn)
	return computes
}

func (s *step) isCut(n ast.Node) bool {
	return slices.ContainsFunc(s.cuts, func(cut edit.Part) bool { return cut.From <= n.Pos() && n.End() <= cut.To })
}

var (
	verb = regexp.MustCompile(`%[-+# 0-9.]*[^-+# 0-9.]`)
	// verbWord is a word that holds one verb, such as id=%d or '%s', with the space before it.
	verbWord = regexp.MustCompile(`^ ?[\w=#'(\[]*%[-+#0-9.]*[a-zA-Z][')\]]*`)
)

// cutElement drops the operands that name the element from the formatted messages of the checks.
func (s *step) cutElement(varies func(ast.Node) bool) {
	for _, n := range s.moved() {
		call, ok := n.(*ast.CallExpr)
		if !ok || call.End() <= s.site.Call.End() {
			continue
		}
		at := slices.IndexFunc(call.Args, func(arg ast.Expr) bool { return plan.Is[*ast.BasicLit](arg) })
		if at < 0 {
			continue
		}
		format, _ := call.Args[at].(*ast.BasicLit)
		verbs := verb.FindAllStringIndex(format.Value, -1)
		if len(verbs) != len(call.Args)-at-1 || strings.Contains(format.Value, "%%") {
			continue
		}
		for i, arg := range call.Args[at+1:] {
			start := max(1, strings.LastIndex(format.Value[:verbs[i][0]], " "))
			size := len(verbWord.FindString(format.Value[start:]))
			if slices.ContainsFunc(slices.Collect(ast.Preorder(arg)), varies) && start+size >= verbs[i][1] {
				from := format.Pos() + token.Pos(start)
				s.cuts = append(s.cuts, edit.Part{From: from, To: from + token.Pos(size)}, edit.Part{From: call.Args[at+i].End(), To: arg.End()})
			}
		}
	}
}

// assumptions adds to the write's those of its checks.
func (s *step) assumptions() []string {
	all := slices.Clone(s.Assumes)
	if len(s.counts) > 0 {
		all = append(all, "no key is given twice", "a key without a row may be reported after the others are written")
	}
	if len(s.counts) > 0 && !s.IsUnique { // or two rows of one key would make up for a key without any
		all = append(all, "no key has several rows")
	}
	holdsBytes := func(value ast.Expr) bool {
		return holds(s.site.Info.TypeOf(value), types.NewSlice(types.Typ[types.Byte]))
	}
	if s.Verb == "Insert" && s.Parameters > 0 && slices.ContainsFunc(s.Values, holdsBytes) {
		all = append(all, "the server takes the bytes of many rows in one statement")
	}
	if len(s.cuts) > 0 {
		all = append(all, "the error need not name the element")
	}
	return all
}
