package review

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/constant"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// queueInBatch queues every pgx Exec of the loop, so that they keep their order. The findings of one
// loop therefore all get the same edits.
func queueInBatch(request *emit.Request) (func(*edit.Fix) string, *guard.Refusal) {
	site := request.Site
	reported := execOf(site, site.Call)
	if request.Rule != "loopwrite" || reported == nil || reported.known.Library != catalog.Pgx {
		return nil, nil
	}
	batch := batchType(site.Info.TypeOf(reported.handle))
	if batch == nil {
		return nil, nil
	}
	var writes []*write
	for n := range ast.Preorder(site.Loop.Body) {
		call, ok := n.(*ast.CallExpr)
		if !ok || execOf(site, call) == nil || len(writes) > 0 && writes[len(writes)-1].holds(call.Pos()) {
			continue
		}
		w := execOf(site, call)
		if len(call.Args) < 3 {
			return nil, nil // without parameters it may be a script, which a batch cannot prepare
		}
		if refusal := w.readCheck(); refusal != nil {
			return nil, refusal
		}
		writes = append(writes, w)
		if refusal := cmp.Or(w.checkAlike(writes[0]), w.checkQueueable()); refusal != nil {
			return nil, refusal
		}
	}
	first := writes[0]
	stores, refusal := judgeRest(writes, []ast.Expr{first.handle, first.context})
	if refusal != nil {
		return nil, refusal
	}
	for _, w := range writes {
		// pgx encodes the arguments only when the batch is sent.
		for _, arg := range w.call.Args[1:] {
			if w.mayChange(arg, stores) {
				return nil, liveArgument.Refuse("pgx-argument-may-change", arg)
			}
		}
	}
	return func(fix *edit.Fix) string {
		name := batchName(fix, writes)
		typ := fix.Type(batch)
		fix.NeedAt(site.Loop.Anchor.Pos(), typ)
		fix.InsertBefore(site.Loop.Anchor, fmt.Sprintf("%s := &%s{}\n", name, typ))
		for _, w := range writes {
			args := fix.Substitute(w.call.Args[1].Pos(), w.call.End())
			fix.Restate(w.first, w.last, w.comments(fix)+name+".Queue("+args)
		}
		send := fmt.Sprintf("%s.SendBatch(%s, %s).Close()", fix.Text(first.handle), fix.Text(first.context), name)
		fix.Follow(site.Loop.Stmt, fmt.Sprintf("if %s.Len() > 0 {\n%s}", name, first.checked(fix, send, false)))
		assumeDeferred(fix, writes)
		fix.Assume("they may be prepared together and run as one transaction")
		fix.Assume("all of them fit in memory")
		if slices.ContainsFunc(writes, func(w *write) bool { return w.constantText() == nil }) {
			fix.Assume("no statement ends in a comment")
		}
		return "Queue the writes in a pgx.Batch"
	}, nil
}

// batchType returns the Batch that a handle can send, or nil.
func batchType(handle types.Type) types.Type {
	obj, _, _ := types.LookupFieldOrMethod(handle, true, nil, "SendBatch")
	send, ok := obj.(*types.Func)
	if !ok || catalog.Match(catalog.Callee{Func: send}).Library != catalog.Pgx {
		return nil
	}
	return catalog.Named(send.Signature().Params().At(1).Type())
}

// batchName depends on the source alone if several fixes have to agree on it.
func batchName(fix *edit.Fix, writes []*write) string {
	if len(writes) == 1 {
		return fix.Local("batch", "writeBatch")
	}
	site := writes[0].Site
	taken, earlier := edit.Names{}, 0
	for n := range ast.Preorder(site.Func) {
		switch n := n.(type) {
		case *ast.Ident:
			taken[n.Name] = true
		case *ast.ForStmt, *ast.RangeStmt:
			if n.Pos() < site.Loop.Stmt.Pos() {
				earlier++
			}
		}
	}
	name := "queued"
	if earlier > 0 {
		name += strconv.Itoa(earlier + 1)
	}
	for taken[name] {
		name += "Writes"
	}
	return name
}

// checkAlike wants a write to be sent, and to fail, as the first does.
func (w *write) checkAlike(first *write) *guard.Refusal {
	same := func(a, b ast.Expr) bool { return types.ExprString(a) == types.ExprString(b) }
	switch {
	case w.known.Library != catalog.Pgx || !same(w.handle, first.handle):
		return unlikeWrites.Refuse("write-handles-differ", w.handle)
	case !same(w.context, first.context):
		return unlikeWrites.Refuse("write-contexts-differ", w.context)
	case w.failureText() != first.failureText():
		return unlikeWrites.Refuse("write-failures-differ", w.failure)
	}
	return nil
}

func (w *write) checkQueueable() *guard.Refusal {
	// Under the simple protocol, pgx up to at least 5.9 joins a batch with nothing but semicolons.
	if text := w.constantText(); text != nil && sqltext.MayEndInComment(constant.StringVal(text)) {
		return notQueueable.Refuse("pgx-write-ends-in-comment", w.call).Because("a comment on its last line would hide the next statement")
	}
	for _, arg := range w.call.Args {
		name := plan.TypeName(w.Info.TypeOf(arg))
		if strings.HasSuffix(name, ".QueryExecMode") || strings.HasSuffix(name, ".QuerySimpleProtocol") {
			return notQueueable.Refuse("pgx-write-has-option", arg).Because("a batch takes no options")
		}
	}
	return nil
}

// constantText returns the statement, or nil if that is not known.
func (w *write) constantText() constant.Value {
	text := w.call.Args[w.known.SQL]
	if v := w.Var(text); v != nil {
		text = w.OnlyValue(v)
	}
	return w.Info.Types[text].Value
}

// failureText spells the names and literals of the failure.
func (w *write) failureText() string {
	var text strings.Builder
	for n := range ast.Preorder(w.failure) {
		if e, ok := n.(ast.Expr); ok {
			text.WriteString(types.ExprString(e) + ";")
		}
	}
	return text.String()
}

func (w *write) mayChange(arg ast.Expr, stores []ast.Expr) bool {
	t := w.Info.TypeOf(arg)
	if plan.IsFlat(t) {
		return false
	}
	for n := range ast.Preorder(arg) {
		if e, ok := n.(ast.Expr); ok && (plan.AddressOf(e) != nil || plan.Is[*ast.SliceExpr](e)) {
			return true
		}
	}
	if slices.ContainsFunc(stores, func(place ast.Expr) bool {
		_, isBasic := w.Info.TypeOf(place).Underlying().(*types.Basic)
		return w.Var(place) == nil || !isBasic && w.Var(place) == w.Var(arg)
	}) {
		return true
	}
	v := w.Var(arg)
	return v != nil && (w.SharingOf(v, w.call.End()) == plan.Changed || w.OnlyValue(v) != nil && w.mayChange(w.OnlyValue(v), stores))
}
