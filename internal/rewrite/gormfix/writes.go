package gormfix

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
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

// A write is a Create or Delete at the end of a loop. The loop comes to collect rows or keys, and the
// statement with its error handling moves after it.
type write struct {
	filter
	*checked
	size int

	item     ast.Expr // what each iteration adds to the list
	itemPath string   // a field of that
	itemType types.Type
	isList   bool // the loop's own list will do
}

// spareParameters leaves room for constants, and for what callbacks add.
const spareParameters = 100

func batchWrite(request *emit.Request) (func(*edit.Fix) string, *guard.Refusal) {
	site := request.Site
	c := chainOf(site.Index, site.Call)
	if c == nil || c.generic != nil || c.isJinzhu || !c.finisher.is("Create", "Delete") || !isHandle(site.Info.TypeOf(site.Call)) {
		return nil, nil
	}
	w := &write{filter: filter{site: site, chain: c}, checked: checkedOf(site.Index, site.Call), size: request.Options.BatchSize}
	if w.model = model.GORM(site.Info.TypeOf(site.Call.Args[0])); w.model == nil {
		return nil, unknownModel.Refuse("gorm-write-model-unknown", site.Call)
	}
	read, spell := w.readCreate, w.create
	if c.finisher.is("Delete") {
		read, spell = w.readDelete, w.delete
	}
	for _, part := range []func() *guard.Refusal{w.checkLoop, read, w.checkItem, w.checkHandle, w.checkArguments} {
		if refusal := part(); refusal != nil {
			return nil, refusal
		}
	}
	return spell, nil
}

func (w *write) checkLoop() *guard.Refusal {
	loop := w.site.Loop
	switch last := loop.Body.List[len(loop.Body.List)-1]; {
	case w.checked == nil:
		return notLast.Refuse("gorm-write-outcome-used", w.site.Call)
	case w.last != last:
		return notLast.Refuse("gorm-write-not-last", last)
	case loop.Anchor != loop.Stmt:
		return notLast.Refuse("gorm-write-loop-labelled", loop.Anchor)
	}
	if counted, ok := loop.Stmt.(*ast.ForStmt); loop.List == nil && (!ok || counted.Post == nil) {
		return plan.LoopForm.Refuse("gorm-write-loop-form", loop.Stmt)
	}
	for n := range ast.Preorder(loop.Stmt) {
		if n.Pos() < w.Pos() && !w.isInert(n) {
			return notLast.Refuse("gorm-write-loop-has-effects", n)
		}
	}
	if w.test == nil {
		return w.site.NoGoto()
	}
	for n := range ast.Preorder(w.test.Body) {
		id, _ := n.(*ast.Ident)
		if obj := w.site.Info.Uses[id]; obj != nil && loop.Stmt.Pos() <= obj.Pos() && obj.Pos() < w.Pos() {
			return plan.NeedsElement.Refuse("gorm-write-error-needs-element", id)
		}
		if w.isSetInLoop(w.site.Info.Uses[id]) { // it will have counted all elements by then
			return plan.NeedsElement.Refuse("gorm-write-error-needs-progress", id)
		}
		if plan.Is[*ast.BranchStmt](n) {
			return plan.CarriesOn.Refuse("gorm-write-error-branches", n)
		}
	}
	return cmp.Or(w.site.NoGoto(), w.site.ErrorEndsLoop(w.site.Call, ""))
}

// isSetInLoop reports whether the loop sets a variable ahead of the write.
func (w *write) isSetInLoop(obj types.Object) bool {
	v, ok := obj.(*types.Var)
	return ok && slices.ContainsFunc(w.site.Uses(v), func(use *ast.Ident) bool {
		return plan.Within(w.site.Loop.Stmt, use.Pos()) && use.Pos() < w.Pos() && w.site.Overwrites(use)
	})
}

// isInert reports whether a node of the loop neither ends it nor could notice the rows written so far.
func (w *write) isInert(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.ReturnStmt, *ast.GoStmt, *ast.DeferStmt, *ast.SendStmt, *ast.SelectStmt, *ast.FuncLit:
		return false
	case *ast.BranchStmt:
		return n.Label == nil
	case *ast.CallExpr:
		callee := typeutil.Callee(w.site.Info, n)
		if _, isBuiltin := callee.(*types.Builtin); isBuiltin || w.site.Info.Types[n.Fun].IsType() {
			return callee == nil || callee.Name() != "panic"
		}
		fn, _ := callee.(*types.Func)
		return fn != nil && fn.Pkg() != nil && fn.Name() != "Sleep" &&
			slices.Contains([]string{"fmt", "math", "strconv", "strings", "time", "github.com/google/uuid"}, fn.Pkg().Path())
	}
	return true
}

// checkItem wants the row or key to be computed without a look at the rows written so far.
func (w *write) checkItem() *guard.Refusal {
	for n := range ast.Preorder(w.item) {
		if !w.isInert(n) {
			return notLast.Refuse("gorm-write-item-has-effects", n)
		}
	}
	return nil
}

func (w *write) checkArguments() *guard.Refusal {
	return w.site.Unchanging(append(w.fixed, w.handle)...)
}

func (w *write) readCreate() *guard.Refusal {
	row := w.finisher.Args[0]
	if refusal := w.allow("Table", "Omit"); refusal != nil {
		return refusal
	}
	if w.model.HasHook(model.CreateHooks) {
		return plan.Hooks.Refuse("gorm-create-hook", w.site.Call)
	}
	for _, s := range w.steps {
		w.fixed = append(w.fixed, s.Args...)
	}
	w.size = min(w.size, emit.MaxParameters/max(1, len(w.model.Columns)))
	w.item, w.itemType = row, w.site.Info.TypeOf(row)
	l, target := levelOf(w.site, w.site.Loop.Stmt), plan.AddressOf(row)
	isElement := l != nil && l.isElement(row)
	switch v := w.site.Var(cmp.Or(target, row)); {
	case model.Deref(w.itemType) == w.itemType:
		return plan.Uncopyable.Refuse("gorm-create-not-pointer", row)
	case isElement && l.inList(cmp.Or(target, row)): // the new ids must reach the list
		w.isList = len(w.site.Loop.Body.List) == w.length()
	case target != nil && (literalOf(row) != nil || isElement || v != nil && w.isLocal(v)):
		w.item, w.itemType = target, w.site.Info.TypeOf(target)
	case v == nil || !w.isLocal(v) || literalOf(w.site.OnlyValue(v)) == nil:
		return plan.ReusedDest.Refuse("gorm-create-row-reused", row)
	}
	for n := range ast.Preorder(w.site.Loop.Body) {
		if e, ok := n.(*ast.UnaryExpr); ok && e != row && w.mayBeShared(e) {
			return plan.ReusedDest.Refuse("gorm-create-shares-address", e.X)
		}
	}
	return cmp.Or(w.checkEarlierKeys(), w.checkBuffers())
}

func (w *write) length() int {
	if w.first == w.last {
		return 1
	}
	return 2
}

func (w *write) isLocal(v *types.Var) bool {
	return w.site.Loop.Body.Pos() <= v.Pos() && v.Pos() < w.site.Loop.Body.End()
}

// mayBeShared reports whether an expression takes an address that the next iteration may write to,
// or through which the new id may be awaited.
func (w *write) mayBeShared(e *ast.UnaryExpr) bool {
	if e.Op != token.AND || literalOf(e) != nil {
		return false
	}
	root := plan.AddressOf(e)
	for sel, ok := root.(*ast.SelectorExpr); ok; sel, ok = root.(*ast.SelectorExpr) {
		root = sel.X
	}
	v := w.site.Var(root)
	if l := levelOf(w.site, w.site.Loop.Stmt); v == nil && l != nil {
		return !l.isElement(root)
	}
	return v == nil || !w.isLocal(v) || v == w.site.Var(w.item)
}

func (w *write) readDelete() *guard.Refusal {
	row := w.finisher.Args[0]
	w.inline = w.finisher.Args[1:]
	if refusal := w.allow("Table", "Unscoped", "Where", "Not"); refusal != nil {
		return refusal
	}
	if w.model.HasHook(model.DeleteHooks) {
		return plan.Hooks.Refuse("gorm-delete-hook", w.site.Call)
	}
	if refusal := w.readSteps(); refusal != nil {
		return refusal
	}
	l, key := levelOf(w.site, w.site.Loop.Stmt), w.model.PrimaryKey()
	switch element := cmp.Or(plan.AddressOf(row), row); {
	case isBlankModel(w.site.Index, row) && w.key != nil:
		w.item, w.itemType = w.key, w.site.Info.TypeOf(w.key)
		w.isList = l != nil && l.element != nil && w.site.Var(w.key) == l.element && len(l.body.List) == w.length()
	case l == nil || !l.isElement(row):
		return unknownModel.Refuse("gorm-delete-not-element", row)
	case w.key != nil:
		return plan.SeveralKeys.Refuse("gorm-delete-element-and-key", w.key)
	case len(w.inline) > 0: // the keys will take their place
		return unknownStep.Refuse("gorm-delete-element-with-conditions", w.site.Call)
	case key == nil:
		return unknownModel.Refuse("gorm-delete-without-primary-key", row)
	case w.model.SoftDeletes() && l.inList(element):
		return notLast.Refuse("gorm-delete-marks-element", row)
	default:
		w.item, w.itemPath, w.itemType = element, key.Path, key.Var.Type()
		w.column = keyColumn{sql: primaryKey{}, name: key.Column}
	}
	isKey := plan.IsUUID(w.itemType) || isBasic(w.itemType, types.IsInteger|types.IsString)
	return plan.KeyType.RefuseIf("gorm-delete-key-type", w.item, !isKey || types.Identical(w.itemType.Underlying(), types.Typ[types.Byte]))
}

// collect spells the loop that gathers the items, and returns their list.
func (w *write) collect(fix *edit.Fix, name, alternative string) (code, list string) {
	loop := w.site.Loop
	if w.isList {
		return fix.Comments(loop.Stmt.Pos(), w.Pos()), fix.Text(loop.List)
	}
	list, itemType := fix.Local(name, alternative), fix.Type(w.itemType)
	fix.NeedAt(w.Pos(), "append", "len", "make", itemType)
	code = fmt.Sprintf("var %s []%s\n", list, itemType)
	if plan.Is[*ast.Ident](loop.List) {
		code = fmt.Sprintf("%s := make([]%s, 0, len(%s))\n", list, itemType, fix.Text(loop.List))
	}
	add := fmt.Sprintf("%[1]s = append(%[1]s, %s)", list, fix.Text(w.item)+w.itemPath)
	return code + fix.Substitute(loop.Stmt.Pos(), loop.Stmt.End(), edit.Part{From: w.Pos(), To: w.End(), Code: add}) + "\n", list
}

// moved spells the statement with parts replaced, keeping its variables to itself.
func (w *write) moved(fix *edit.Fix, parts ...edit.Part) string {
	code := fix.Substitute(w.Pos(), w.first.End(), parts...)
	if w.first == w.last {
		return code
	}
	return fix.Comments(w.first.End(), w.last.Pos()) + "if " + code + "; " + fix.Substitute(w.test.Cond.Pos(), w.End())
}

func (w *write) create(fix *edit.Fix) string {
	code, list := w.collect(fix, "new"+edit.Plural(edit.Exported(w.model.Name)), "batch")
	code += w.moved(fix, edit.Part{From: w.finisher.name.Pos(), To: w.finisher.End(), Code: fmt.Sprintf("CreateInBatches(%s, %d)", list, w.size)})
	fix.Restate(w.site.Loop.Stmt, w.site.Loop.Stmt, code)
	w.assumeForCreate(fix)
	return "Insert the rows with CreateInBatches"
}

func (w *write) delete(fix *edit.Fix) string {
	name := w.column.name
	if name == "id" {
		name = w.model.Name + "ID"
	}
	code, list := w.collect(fix, edit.Unexported(edit.Plural(edit.Exported(name))), "keys")
	names := map[string]string{}
	header, chunk := emit.ChunkLoop(fix, func(name string) string {
		if names[name] == "" {
			names[name] = fix.Local(name, name)
		}
		return names[name]
	}, list, min(w.size, emit.MaxParameters-len(w.fixed)-spareParameters))

	column := w.column.sql.spell(fix, fix.Text(w.handle))
	fix.NeedAt(w.Pos(), column.args...)
	condition := column.in(chunk).arguments()
	args := w.finisher.Args
	switch w.keyCall {
	case nil:
		condition = slices.Insert(condition, 0, "&"+fix.Type(model.Deref(w.site.Info.TypeOf(args[0])))+"{}")
	case w.finisher.CallExpr:
		args = w.inline
	default:
		args = w.keyCall.Args
	}
	if w.keyText != "" {
		condition = []string{edit.Quote(w.keyText)}
		for _, arg := range args[1:] {
			if condition = append(condition, fix.Text(arg)); arg == w.key {
				condition[len(condition)-1] = chunk
			}
		}
	}
	part := edit.Part{From: args[0].Pos(), To: args[len(args)-1].End(), Code: strings.Join(condition, ", ")}
	fix.Restate(w.site.Loop.Stmt, w.site.Loop.Stmt, code+header+"\n"+w.moved(fix, part)+"\n}")
	w.assumeForDelete(fix)
	return "Delete the rows with IN"
}
