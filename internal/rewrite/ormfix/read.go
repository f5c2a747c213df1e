package ormfix

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A Read is a query for one element, taken apart. It implements emit.Batch.
type Read struct {
	*plan.Site

	Key      ast.Expr
	KeyField *types.Var // if set, the key is this field of Key
	Dest     ast.Expr   // the pointer that the call fills, if any
	Fresh    bool       // Dest must point to a zero value
	Missing  string     // see plan.Query
	Panics   bool
	Many     bool       // see plan.Query
	Spent    []ast.Stmt // build the query ahead of the call, and go with it

	// The lookup is named Subject + "By" + By, as in dogsByOwnerID.
	Subject, By string

	// RereadsMiss is set if a key that the batch did not find is read alone, in case the database
	// matches it with another spelling.
	RereadsMiss bool

	// Pure reports whether the loader may repeat the call of a function, such as a predicate's.
	Pure func(*types.Func) bool

	Spell func(*Writer) Code

	params  []ast.Expr
	assumes []plan.Assumption
}

// Pass makes a value of the loop's function, such as the handle, a parameter of the loader.
func (r *Read) Pass(e ast.Expr) {
	if r.param(e) >= 0 {
		return
	}
	if isContext(r.Info.TypeOf(e)) {
		r.params = slices.Insert(r.params, 0, e)
	} else {
		r.params = append(r.params, e)
	}
}

func (r *Read) param(e ast.Expr) int {
	return slices.IndexFunc(r.params, func(param ast.Expr) bool {
		return param == e || types.ExprString(param) == types.ExprString(e) && r.Info.TypeOf(e) != nil && r.Info.Types[e].IsValue()
	})
}

// Keep lets the loader repeat arguments. Their variables become its parameters.
func (r *Read) Keep(args ...ast.Expr) *guard.Refusal {
	for _, arg := range args {
		if refusal := r.keep(arg); refusal != nil {
			return refusal
		}
	}
	return nil
}

// KeepsOnlyConstants reports whether nothing has been passed, so that what was kept is valid anywhere.
func (r *Read) KeepsOnlyConstants() bool { return len(r.params) == 0 }

func (r *Read) keep(e ast.Expr) *guard.Refusal {
	t := r.Info.TypeOf(e)
	if isSQL(t) {
		return plan.NotPlain.Refuse("orm-argument-is-sql", e)
	}
	if r.Info.Types[e].Value != nil && !r.mentionsLocal(e) || Blank(r.Index, e) != nil && !r.mentionsLocal(e) {
		return nil
	}
	if r.IsFollowing() && Blank(r.Index, e) != nil {
		return nil
	}
	list, isSlice := t.Underlying().(*types.Slice)
	switch e := ast.Unparen(e).(type) {
	case *ast.CallExpr:
		if fn := typeutil.StaticCallee(r.Info, e); fn != nil && fn.Pkg() != nil && fn.Signature().Recv() == nil && r.Pure != nil && r.Pure(fn) {
			return r.Keep(e.Args...)
		}
	case *ast.CompositeLit:
		if isSlice && isPlain(list.Elem()) && e.Type != nil && !r.mentionsLocal(e.Type) && !slices.ContainsFunc(e.Elts, isKeyValue) {
			return r.Keep(e.Elts...)
		}
	}
	switch {
	case !isPlain(t) && !isContext(t) && (!isSlice || !isPlain(list.Elem())):
		return plan.NotPlain.Refuse("orm-argument-not-plain", e)
	case r.Varies(e):
		return plan.SeveralKeys.Refuse("orm-argument-varies", e)
	}
	r.Pass(e)
	return nil
}

// isSQL recognises a type such as bun.Safe, or a list of them, whose values go into the statement as they are.
func isSQL(t types.Type) bool {
	if list, ok := t.Underlying().(*types.Slice); ok {
		t = list.Elem()
	}
	_, basic := t.Underlying().(*types.Basic)
	return basic && plan.HasMethod(t, "AppendQuery") && TypeName(t) != "Ident"
}

func isKeyValue(e ast.Expr) bool { return plan.Is[*ast.KeyValueExpr](e) }

func isContext(t types.Type) bool { return plan.TypeName(t) == "context.Context" }

func (r *Read) mentionsLocal(e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		id, _ := n.(*ast.Ident)
		if obj := r.Info.Uses[id]; obj != nil && obj.Pkg() == r.Pkg.Types && r.Func.Pos() <= obj.Pos() && obj.Pos() < r.Func.End() {
			return true
		}
	}
	return false
}

// KeyType returns the type by which rows are looked up.
func (r *Read) KeyType() types.Type {
	if r.KeyField != nil {
		return r.KeyField.Type()
	}
	return model.Deref(r.Info.TypeOf(r.Key))
}

// Query implements emit.Batch.
func (r *Read) Query() plan.Query {
	q := plan.Query{Finish: r.Call, Key: r.Key, Fixed: r.params, Missing: r.Missing, Panics: r.Panics, Isolates: true, Many: r.Many, Assumes: r.assumes}
	if r.Fresh {
		q.Fresh = []ast.Expr{r.Dest}
	}
	return q
}

// Rewrite plans the read, as an emit.Rewriter does.
func (r *Read) Rewrite(opts emit.Options) (func(*edit.Fix) string, *guard.Refusal) {
	p, refusal := r.plan()
	if refusal != nil {
		return nil, refusal
	}
	return func(fix *edit.Fix) string { return r.Write(p, fix, opts) }, nil
}

func (r *Read) plan() (*plan.Plan, *guard.Refusal) {
	if r.KeyField != nil {
		return plan.NewOnField(r.Site, r.Query(), r.KeyField)
	}
	return plan.New(r.Site, r.Query())
}

// removeSpent removes each run of such statements at once, and returns their comments.
func (r *Read) removeSpent(fix *edit.Fix) (comments string) {
	for stmts := r.Spent; len(stmts) > 0; {
		run := &ast.BadStmt{From: stmts[0].Pos()}
		n := r.RunLength(stmts)
		run.To, stmts = stmts[n-1].End(), stmts[n:]
		comments += fix.CommentsOn(run)
		fix.Remove(run)
	}
	return comments
}

// Write implements emit.Batch.
func (r *Read) Write(p *plan.Plan, fix *edit.Fix, opts emit.Options) string {
	name := edit.Exported(r.Subject + "By" + r.By)
	keys := edit.NameOf(r.Key, r.By)
	switch {
	case r.By == "ID":
		keys = edit.Singular(r.Subject) + r.By
	case r.KeyField != nil || len(keys) <= len("id"):
		keys = r.By
	}
	if stem, ok := strings.CutSuffix(keys, "Id"); ok {
		keys = stem + "ID"
	}
	load := emit.Load{
		Keys:    fix.Local(edit.Unexported(edit.Plural(keys)), edit.Unexported(edit.Singular(r.Subject)+"Keys")),
		Result:  fix.Local(edit.Unexported(name), "get"+name),
		Func:    fix.Global("load"+name, "load"+name+"For"+edit.Exported(p.Func.Name.Name)),
		Comment: r.removeSpent(fix) + fix.Comments(r.Call.Pos(), r.Call.End()),
	}
	w := newWriter(r, p, fix)
	loader, lookupType := w.loader(load.Func, r.Spell(w), opts.BatchSize)
	load.Type = lookupType
	emit.Prelude(p, fix, load)

	args := strings.TrimSuffix(strings.TrimPrefix(emit.Lookup(p, fix, load), load.Result+"["), "]")
	if r.KeyField != nil {
		args += "." + r.KeyField.Name()
	}
	if r.Dest != nil {
		args += ", " + fix.Text(r.Dest)
	}
	fix.Replace(r.Call.Pos(), r.Call.End(), load.Result+"("+args+")")
	fix.Declare(loader)

	return "Load " + edit.Unexported(edit.Plural(r.Subject)) + " in batches before the loop"
}
