package sqlfix

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bulk"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

const notQueueable guard.Reason = "the write would mean something else in a batch"

// forPgx prefers = ANY to a pgx.Batch, and that to a statement with a parameter for each value.
func (e *exec) forPgx() (*bulk.Write, *guard.Refusal) {
	w, refusal := e.statementForMany()
	batch := batchType(e.site.Info.TypeOf(e.handle))
	if batch == nil || len(e.args) == 0 { // without parameters it may be a script, which a batch cannot prepare
		return w, refusal
	}
	queued, notQueued := e.queued(batch)
	if w == nil || queued != nil && (w.Parameters > 0 || slices.ContainsFunc(e.args, e.mayDiffer)) {
		w, refusal = queued, notQueued
	}
	if w != nil {
		w.Queued = queued
	}
	return w, refusal
}

// mayDiffer finds an argument besides the key that the loop computes or counts up, which a batch takes as it comes.
func (e *exec) mayDiffer(arg ast.Expr) bool {
	if arg == e.Key || e.site.Info.Types[arg].Value != nil {
		return false
	}
	root := e.site.RootOf(arg)
	isSetInLoop := func(use *ast.Ident) bool { return plan.Encloses(e.site.Loop.Stmt, use) && e.site.MayChangeAt(use) }
	return root == nil || slices.ContainsFunc(e.site.Uses(root), isSetInLoop)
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

func (e *exec) queued(batch types.Type) (*bulk.Write, *guard.Refusal) {
	call := e.site.Call
	w := &bulk.Write{Values: call.Args[1:], OnlyError: true, Scans: e.onlyScans, Queue: &bulk.Queue{Type: batch, Operands: []ast.Expr{e.handle, e.context}}}
	w.Assumes = []string{"they may be prepared together and run as one transaction", "all of them fit in memory"}
	// Under the simple protocol, pgx up to at least 5.9 joins a batch with nothing but semicolons.
	var sql text
	if sql.add(e.site, e.sql) != nil {
		w.Assumes = append(w.Assumes, "no statement ends in a comment")
	} else if sqltext.MayEndInComment(sql.sql) {
		return nil, notQueueable.Refuse("pgx-write-ends-in-comment", call).Because("a comment on its last line would hide the next statement")
	}
	for _, arg := range e.args {
		name := plan.TypeName(e.site.Info.TypeOf(arg))
		if strings.HasSuffix(name, ".QueryExecMode") || strings.HasSuffix(name, ".QuerySimpleProtocol") {
			return nil, notQueueable.Refuse("pgx-write-has-option", arg).Because("a batch takes no options")
		}
	}
	w.Spell = func(s *bulk.Sender) (string, []edit.Part) {
		return "", []edit.Part{bulk.Replacing(call, fmt.Sprintf("%s.SendBatch(%s, %s).Close()", s.Text(e.handle), s.Text(e.context), s.List))}
	}
	return w, nil
}
