package review

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/sibling"
)

// A prefetcher fills a map through the callee's sibling, and looks each key up there. miss.go decides
// what becomes of a key that the map lacks.
type prefetcher struct {
	*plan.Plan
	*sibling.Sibling
	key    int
	assign *ast.AssignStmt
	shared bool // elements with one key keep the same memory
	miss   miss
}

func prefetch(request *emit.Request) (func(*edit.Fix) string, *guard.Refusal) {
	site := request.Site
	key, refusal := site.KeyAmong(site.Call.Args)
	if refusal != nil || request.Rule == "loopwrite" || request.Rule == "invariant" {
		return nil, nil
	}
	p := &prefetcher{Sibling: sibling.Find(site.Pkg, site.Call, key), key: key}
	if p.Sibling == nil || p.Value == nil {
		return nil, nil
	}
	for _, step := range []func(*plan.Site) *guard.Refusal{p.readAssignment, p.checkSibling, p.readSharing, p.readMiss} {
		if refusal := step(site); refusal != nil {
			return nil, refusal
		}
	}
	fixed := slices.Delete(slices.Clone(site.Call.Args), key, key+1)
	if fun, ok := site.Call.Fun.(*ast.SelectorExpr); ok && site.Info.Selections[fun] != nil {
		fixed = append(fixed, fun.X)
	}
	query := plan.Query{Key: site.Call.Args[key], Fixed: fixed, Isolates: true, Many: p.miss == missIsEmpty}
	if p.Plan, refusal = plan.New(site, query); refusal != nil {
		return nil, refusal
	}
	return func(fix *edit.Fix) string { return p.write(fix, request.Options.BatchSize) }, nil
}

func (p *prefetcher) readAssignment(site *plan.Site) *guard.Refusal {
	if p.assign, _ = site.Parent(site.Call).(*ast.AssignStmt); p.assign == nil {
		return notAssigned.Refuse("sibling-results-not-assigned", site.Parent(site.Call))
	}
	if target := p.assign.Lhs[0]; site.Var(target) == nil && !plan.Is[*ast.SelectorExpr](target) {
		return notAssigned.Refuse("sibling-target-not-a-name", target)
	}
	if _, _, inList := site.Siblings(p.assign); !inList && !isInit(site, p.assign) {
		return notAssigned.Refuse("sibling-assignment-in-header", p.assign)
	}
	return notAssigned.RefuseIf("sibling-target-is-argument", p.assign, readsOwnTarget(site.Call, p.assign))
}

func (p *prefetcher) checkSibling(site *plan.Site) *guard.Refusal {
	if body := site.BodyOf(p.Func); body != nil && site.MayWrite(body.Pos(), body.End()) {
		return plan.MayWrite.Refuse("sibling-writes", body).Because("in " + p.Func.Name())
	}
	key := site.Call.Args[p.key]
	if !plan.IsFlat(p.Sibling.KeyType) {
		return plan.KeyType.Refuse("sibling-key-type", key)
	}
	return plan.KeyType.RefuseIf("sibling-key-converted", key, !types.Identical(p.Sibling.KeyType, site.Info.TypeOf(key)))
}

func (p *prefetcher) readSharing(site *plan.Site) *guard.Refusal {
	sharing := plan.Kept
	if v := site.Var(p.assign.Lhs[0]); v != nil {
		sharing = site.SharingOf(v, p.assign.End())
	}
	p.shared = sharing == plan.Kept && !plan.IsFlat(p.Value)
	return changesResult.RefuseIf("sibling-result-changed", p.assign.Lhs[0], sharing == plan.Changed)
}

// readsOwnTarget finds user, err := get(user.ParentID), where the lookup would hide or overwrite
// what the call for a miss still needs.
func readsOwnTarget(call *ast.CallExpr, assign *ast.AssignStmt) bool {
	for n := range ast.Preorder(call) {
		e, ok := n.(ast.Expr)
		if ok && slices.ContainsFunc(assign.Lhs, func(target ast.Expr) bool { return types.ExprString(target) == types.ExprString(e) }) {
			return true
		}
	}
	return false
}

// isInit reports whether a statement starts an if that is not itself an else.
func isInit(site *plan.Site, stmt ast.Stmt) bool {
	check, ok := site.Parent(stmt).(*ast.IfStmt)
	_, _, inList := site.Siblings(check)
	return ok && inList
}

func (p *prefetcher) write(fix *edit.Fix, size int) string {
	noun := edit.NameOf(p.assign.Lhs[0], "_")
	if row := p.Row(); row != nil {
		noun = row.Obj().Name()
	} else if noun == "_" {
		noun = "value"
	}
	nouns := edit.Unexported(edit.Plural(noun))
	found := fix.Local(nouns+"By"+p.KeyName, "prefetched"+edit.Exported(nouns))
	keyName := edit.Plural(p.KeyName)
	if p.KeyName == "ID" {
		keyName = edit.Exported(noun) + keyName
	}
	keys := fix.Local(edit.Unexported(keyName), "wanted"+keyName)
	complete := ""
	if p.miss != missFails {
		complete = fix.Local(nouns+"Loaded", found+"Loaded")
	}
	p.assume(fix)
	fix.InsertBefore(p.Loop.Anchor, p.collect(fix, keys)+p.load(fix, loadNames{keys, found, nouns, complete}, size))
	p.lookUp(fix, found, complete)
	return "Load with " + p.Func.Name()
}

// assume states what only the source of the two functions could show.
func (p *prefetcher) assume(fix *edit.Fix) {
	callee := p.Callee.Name()
	fix.Assume("it reads all keys at once and gives each what " + callee + " does, with the same filters and no cap")
	fix.Assume("neither does more than read")
	fix.Assume(callee + " " + string(p.miss) + " for a key that it leaves out")
	if p.Groups {
		fix.Assume("each key's rows come in the same order")
	}
	if p.keepsFirst() {
		fix.Assume("each key has one row")
	}
	if basic, ok := p.Sibling.KeyType.Underlying().(*types.Basic); ok && basic.Info()&types.IsString != 0 {
		fix.Assume("the keys compare byte for byte")
	}
	if p.shared {
		fix.Assume("elements with one key may share the result")
	}
	if p.NeedsIsolation {
		fix.Assume("a failed batch aborts no transaction")
	}
}

// keepsFirst reports whether the sibling may give several rows for a key where the callee gives one.
func (p *prefetcher) keepsFirst() bool { return !p.Groups && p.Field != nil && p.KeyName != "ID" }

// loadNames are the variables of the code that calls the sibling.
type loadNames struct {
	keys, found, rows string
	complete          string // true if the sibling has answered for all keys; "" if nothing asks
}

// collect always makes a new list, as the sibling may sort or rewrite the one that it is given.
func (p *prefetcher) collect(fix *edit.Fix, keys string) string {
	p.KeysAreList = false
	_, code := emit.CollectKeys(p.Plan, fix, keys)
	if basic, ok := p.Sibling.KeyType.Underlying().(*types.Basic); ok && basic.Info()&types.IsOrdered != 0 && fix.AtLeast("go1.21") {
		fix.NeedAt(p.Loop.Anchor.Pos(), fix.Import("slices")+"Sort")
		return code + fmt.Sprintf("%[1]sSort(%[2]s)\n%[2]s = %[1]sCompact(%[2]s)\n", fix.Import("slices"), keys)
	}
	const distinct = "%[2]s := make(map[%[3]s]bool, len(%[1]s))\nfor _, key := range %[1]s {\nif !%[2]s[key] {\n%[1]s[len(%[2]s)] = key\n" +
		"%[2]s[key] = true\n}\n}\n%[1]s = %[1]s[:len(%[2]s)]\n"
	return code + fmt.Sprintf(distinct, keys, fix.Local("seen", keys+"Seen"), fix.Type(p.Sibling.KeyType))
}

func (p *prefetcher) load(fix *edit.Fix, vars loadNames, size int) string {
	keys, found := vars.keys, vars.found
	valueType := fix.Type(p.Value)
	fix.NeedAt(p.Loop.Anchor.Pos(), valueType)
	// These names end with the chunk's loop, so they only have to leave its own code alone.
	scope := edit.Names{keys: true, found: true, vars.complete: true}
	for _, name := range strings.FieldsFunc(strings.Join(p.FixedCode, " ")+" "+fix.Text(p.Call.Fun), isSeparator) {
		scope[name] = true
	}
	names := map[string]string{}
	name := func(want string) string {
		if names[want] == "" {
			names[want] = scope.Take(want)
		}
		return names[want]
	}
	header, chunk := emit.ChunkLoop(fix, name, keys, size)
	if p.Func.Signature().Variadic() {
		chunk += "..."
	}
	args := slices.Insert(slices.Clone(p.FixedCode[:len(p.Call.Args)-1]), p.key, chunk)
	callee := p.Func.Name()
	if len(p.FixedCode) == len(p.Call.Args) {
		callee = p.FixedCode[len(p.FixedCode)-1] + "." + callee
	} else if fun, ok := p.Call.Fun.(*ast.SelectorExpr); ok {
		callee = fix.Text(fun.X) + "." + callee
	} else {
		fix.NeedAt(p.Loop.Anchor.Pos(), callee)
	}
	usable := ""
	if len(p.FixedPointers) > 0 {
		usable = strings.Join(p.FixedPointers, " != nil && ") + " != nil"
	}
	rows, err := name(vars.rows), name("err")
	failure, start := "break // "+p.Callee.Name()+" is asked for what is missing, and reports the error", ""
	if vars.complete != "" {
		fix.NeedAt(p.Loop.Anchor.Pos(), "true", "false")
		failure = vars.complete + " = false\n" + failure
		start = vars.complete + " := " + cmp.Or(usable, "true") + "\n"
	}
	code := fmt.Sprintf("%s\n%s, %s := %s(%s)\nif %[3]s != nil {\n%[6]s\n}\n%s}\n",
		header, rows, err, callee, strings.Join(args, ", "), failure, p.index(found, rows, name))
	if usable != "" {
		code = fmt.Sprintf("if %s {\n%s}\n", cmp.Or(vars.complete, usable), code)
	}
	return fmt.Sprintf("%s := make(map[%s]%s, len(%s))\n%s", found, fix.Type(p.Sibling.KeyType), valueType, keys, start+code)
}

func isSeparator(r rune) bool { return strings.ContainsRune(" .()[]*&,", r) }

// index spells the loop that puts the sibling's rows in the map.
func (p *prefetcher) index(found, rows string, name func(string) string) string {
	row := name("row")
	key, first := name("key"), ""
	header := fmt.Sprintf("for %s, %s := range %s {\n", key, row, rows)
	if p.Field != nil {
		key, header = row+"."+p.Field.Name(), fmt.Sprintf("for _, %s := range %s {\n", row, rows)
	}
	value := p.Adapt + row
	switch {
	case p.Adapt == "&" && p.Field != nil:
		i := name("i")
		header, value = fmt.Sprintf("for %s, %s := range %s {\n", i, row, rows), "&"+rows+"["+i+"]"
	case p.Adapt == "&":
		first = row + " := " + row + "\n"
	}
	entry := found + "[" + key + "]"
	store := entry + " = " + value + "\n"
	if p.Groups {
		store = fmt.Sprintf("%[1]s = append(%[1]s, %s)\n", entry, value)
	} else if p.keepsFirst() {
		store = fmt.Sprintf("if _, %[1]s := %s; !%[1]s {\n%[3]s}\n", name("ok"), entry, store)
	}
	if p.Adapt == "*" {
		store = fmt.Sprintf("if %s != nil {\n%s}\n", row, store)
	}
	return header + first + store + "}\n"
}

// lookUp replaces the call by the map's entry, and keeps it for a key that the map cannot answer.
func (p *prefetcher) lookUp(fix *edit.Fix, found, complete string) {
	lhs := p.assign.Lhs
	targets := make([]string, len(lhs))
	for i, e := range lhs {
		targets[i] = fix.Text(e)
	}
	declares := func(i int) bool {
		id, ok := lhs[i].(*ast.Ident)
		return ok && id.Name != "_" && p.Info.Defs[id] != nil
	}
	last := len(lhs) - 1
	var code strings.Builder
	var hit string
	operator := token.ASSIGN
	if len(lhs) == 3 && targets[1] != "_" {
		hit = targets[1]
	} else {
		hit = fix.Local("ok", "prefetched")
	}
	if p.assign.Tok == token.DEFINE && (declares(0) || len(lhs) == 2 || targets[1] == "_" || declares(1)) {
		operator = token.DEFINE
	} else if len(lhs) == 2 || targets[1] == "_" {
		fmt.Fprintf(&code, "var %s bool\n", hit)
	}
	fmt.Fprintf(&code, "%s, %s %s %s[%s]\n", targets[0], hit, operator, found, fix.Text(p.Call.Args[p.key]))
	fix.NeedAt(p.Call.Pos(), "error", "nil")
	onHit := ""
	if declares(last) {
		fmt.Fprintf(&code, "var %s error\n", targets[last])
	} else if targets[last] != "_" {
		onHit = targets[last] + " = nil\n"
	}
	unanswered, why := "!"+hit, "only for a key that the batch did not find"
	if complete != "" {
		unanswered, why = unanswered+" && !"+complete, "only after a batch has failed"
	}
	fmt.Fprintf(&code, "%sif %s {\n%s = %s //nolint:nplusonelint // %s\n}",
		onHit, unanswered, strings.Join(targets, ", "), fix.Text(p.Call), why)

	check, ok := p.Parent(p.assign).(*ast.IfStmt)
	if !ok {
		comment := strings.TrimSpace(fix.Source(p.assign.End(), p.assign))
		fix.Restate(p.assign, p.assign, strings.TrimSpace(comment+"\n"+code.String()))
		return
	}
	// The block keeps the variables of the if statement to it.
	whole := code.String() + "\nif " + fix.Source(check.Cond.Pos(), check)
	if before, after, _ := p.Siblings(check); p.assign.Tok == token.DEFINE && len(before)+len(after) > 0 {
		whole = "{\n" + whole + "\n}"
	}
	fix.Restate(check, check, whole)
}
