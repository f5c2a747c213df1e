package review

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/types"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// A deletion is a DELETE on one key.
type deletion struct {
	*write
	text     ast.Expr // the statement, inside any Rebind
	orphan   ast.Stmt // declares the statement for this call alone
	head     string   // the batched statement, as far as the key's column
	numbered bool
	key      ast.Expr
	others   []ast.Expr
}

func deleteOnce(request *emit.Request) (func(*edit.Fix) string, *guard.Refusal) {
	d := &deletion{write: execOf(request.Site, request.Site.Call)}
	if request.Rule != "loopwrite" || d.write == nil || !d.readStatement() {
		return nil, nil
	}
	if refusal := d.readCheck(); refusal != nil {
		return nil, refusal
	}
	if _, refusal := judgeRest([]*write{d.write}, append([]ast.Expr{d.handle, d.context}, d.others...)); refusal != nil {
		return nil, refusal
	}
	return func(fix *edit.Fix) string {
		if d.orphan != nil {
			fix.Delete(d.orphan)
		}
		if d.known.Library == catalog.Pgx {
			d.writeAny(fix)
		} else {
			d.writeChunks(fix, min(request.Options.BatchSize, emit.MaxParameters-len(d.others)))
		}
		assumeDeferred(fix, []*write{d.write})
		fix.Assume("no foreign key or trigger depends on their order")
		fix.Assume("no trigger counts on a statement for each key")
		return "Make one statement of the deletes"
	}, nil
}

func (d *deletion) readStatement() bool {
	d.text = d.call.Args[d.known.SQL]
	if call, ok := d.text.(*ast.CallExpr); ok && len(call.Args) == 1 && types.ExprString(call.Fun) == types.ExprString(d.handle)+".Rebind" {
		d.text = call.Args[0]
	}
	value := d.text
	if v := d.Var(d.text); v != nil && len(d.Uses(v)) == 1 {
		d.orphan, value = d.Declaration(v)
		if assign, ok := d.orphan.(*ast.AssignStmt); !ok || len(assign.Lhs) != 1 || !plan.Is[*ast.BlockStmt](d.Parent(assign)) {
			return false
		}
	}
	sql := d.Info.Types[value].Value
	args := d.call.Args[d.known.SQL+1:]
	key, refusal := d.KeyAmong(args)
	if sql == nil || sql.Kind() != constant.String || refusal != nil || d.call.Ellipsis.IsValid() || namesImport(value) {
		return false
	}
	change, err := sqltext.ParseChange(constant.StringVal(sql))
	if err != nil || !change.Deletes {
		return false
	}
	head, others, err := change.UpToKeys(key)
	if err != nil || len(others) != len(args)-1 {
		return false
	}
	d.head, d.numbered, d.key = head, change.Numbered, args[key]
	for _, i := range others {
		if i >= len(args) || !isPlain(args[i]) {
			return false
		}
		d.others = append(d.others, args[i])
	}
	t := d.Info.TypeOf(d.key)
	if d.known.Library == catalog.Pgx {
		// Any other list might be taken for bytes, or have no array type.
		basic, ok := t.(*types.Basic)
		return ok && (basic.Kind() == types.String || basic.Info()&types.IsInteger != 0 && basic.Kind() != types.Byte)
	}
	if pointer, ok := t.(*types.Pointer); ok && plan.Is[*ast.SelectorExpr](d.key) {
		t = pointer.Elem()
	}
	return plan.IsFlat(t)
}

// namesImport reports whether dropping a constant could leave an import unused.
func namesImport(value ast.Expr) bool {
	for n := range ast.Preorder(value) {
		if plan.Is[*ast.SelectorExpr](n) {
			return true
		}
	}
	return false
}

// isPlain reports whether an expression calls nothing.
func isPlain(e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		if plan.Is[*ast.CallExpr](n) {
			return false
		}
	}
	return true
}

// gather makes the loop collect its keys.
func (d *deletion) gather(fix *edit.Fix, elem string) (keys string) {
	name := edit.Plural(edit.NameOf(d.key, "key"))
	keys = fix.Local(edit.Unexported(name), "deleted"+edit.Exported(name))
	fix.NeedAt(d.call.Pos(), "append", "len", "make", elem)
	fix.InsertBefore(d.Loop.Anchor, fmt.Sprintf("var %s []%s\n", keys, elem))
	fix.Restate(d.first, d.last, d.comments(fix)+fmt.Sprintf("%[1]s = append(%[1]s, %s)", keys, fix.Text(d.key)))
	return keys
}

func (d *deletion) writeAny(fix *edit.Fix) {
	send := func(keys string) string {
		text := quoteLine(fmt.Sprintf("%s = ANY($%d)", d.head, len(d.others)+1))
		return fmt.Sprintf("if len(%s) > 0 {\n%s}", keys, d.send(fix, text, strings.Join(append(d.otherCode(fix), keys), ", ")))
	}
	loop, ok := d.Loop.Stmt.(*ast.RangeStmt)
	if ok && d.Loop.Anchor == loop && d.Var(loop.X) != nil && d.Var(d.key) != nil && d.Var(d.key) == d.Var(loop.Value) &&
		types.Identical(d.Info.TypeOf(loop.X), types.NewSlice(d.Info.TypeOf(d.key))) &&
		loop.Body.List[0] == d.first && loop.Body.List[len(loop.Body.List)-1] == d.last && fix.Comments(d.last.End(), loop.End()) == "" {
		fix.Restate(loop, loop, fix.Comments(loop.Pos(), d.first.Pos())+d.comments(fix)+send(fix.Text(loop.X)))
		return
	}
	fix.Follow(d.Loop.Stmt, send(d.gather(fix, fix.Type(d.Info.TypeOf(d.key)))))
}

func (d *deletion) writeChunks(fix *edit.Fix, size int) {
	keys := d.gather(fix, fix.Any())
	names := map[string]string{}
	name := func(want string) string {
		if names[want] == "" {
			names[want] = fix.Local(want, want)
		}
		return names[want]
	}
	header, chunk := emit.ChunkLoop(fix, name, keys, size)
	marks, stringsPkg := name("marks"), fix.Import("strings")
	setup := fmt.Sprintf("%s := \"?\" + %sRepeat(\", ?\", len(%s)-1)\n", marks, stringsPkg, chunk)
	if d.numbered {
		setup = fmt.Sprintf("%[1]s := make([]string, len(%s))\nfor i := range %[1]s {\n%[1]s[i] = \"$\" + %[3]sItoa(i+%d)\n}\n",
			marks, chunk, fix.Import("strconv"), len(d.others)+1)
		marks = fmt.Sprintf("%sJoin(%s, \", \")", stringsPkg, marks)
	}
	args := chunk + "..."
	if len(d.others) > 0 {
		args = fmt.Sprintf("append([]%s{%s}, %s)...", fix.Any(), strings.Join(d.otherCode(fix), ", "), args)
	}
	fix.NeedAt(d.Loop.Anchor.Pos(), stringsPkg+"Join", "string")
	fix.Follow(d.Loop.Stmt, header+"\n"+setup+d.send(fix, quoteLine(d.head+" IN (")+" + "+marks+` + ")"`, args)+"}")
}

func (d *deletion) otherCode(fix *edit.Fix) (code []string) {
	for _, arg := range d.others {
		code = append(code, fix.Text(arg))
	}
	return code
}

// send spells the original call with another statement and other arguments.
func (d *deletion) send(fix *edit.Fix, text, args string) string {
	head := fix.Substitute(d.call.Pos(), d.call.Args[d.known.SQL].End(), edit.Part{From: d.text.Pos(), To: d.text.End(), Code: text})
	return d.checked(fix, head+", "+args+")", true)
}

func quoteLine(sql string) string { return edit.Quote(sqltext.OneLine(sql)) }
