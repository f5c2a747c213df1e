package sqlfix

import (
	"fmt"
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bulk"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// An exec is a call that writes. Its arguments and its statement are found as those of a read are.
type exec struct {
	*read
	isPrepared bool
	onlyScans  bool // see bulk.Write
}

// WriteLeaf implements bulk.Leaf.
func WriteLeaf(site *plan.Site) (*bulk.Write, *guard.Refusal) {
	fn, _ := typeutil.Callee(site.Info, site.Call).(*types.Func)
	if fn == nil || fn.Signature().Recv() == nil || len(site.Call.Args) < fn.Signature().Params().Len()-1 || site.Call.Ellipsis.IsValid() {
		return nil, nil
	}
	known, name := catalog.Match(catalog.Callee{Func: fn}), strings.TrimPrefix(baseName(fn), "Must")
	if !slices.Contains([]*catalog.Library{catalog.DatabaseSQL, catalog.Sqlx, catalog.Pgx}, known.Library) {
		return nil, nil
	}
	e := &exec{read: &read{Query: &bykeys.Query{}, site: site, library: known.Library, fn: fn}}
	switch {
	case name == "NamedExec" && known.SQL >= 0:
		return e.mindSession(e.named(site.Call.Args[known.SQL], site.Call.Args[known.SQL+1]))
	case name == "QueryRow" && onlyScansAfter(site):
		e.onlyScans = true
	case name != "Exec" || !fn.Signature().Variadic():
		return nil, nil
	}
	e.readArguments()
	if e.isPrepared = e.sql == nil; e.isPrepared {
		if refusal := e.readPreparation(); refusal != nil {
			return nil, refusal
		}
	}
	if e.onlyScans && !e.alwaysGivesRow() {
		return nil, bulk.NoBulkForm.Refuse("sql-write-may-give-no-row", e.sql).Because("each key's missing row is an error")
	}
	if e.library == catalog.Pgx {
		return e.mindSession(e.forPgx())
	}
	return e.mindSession(e.statementForMany())
}

// mindSession judges what a statement takes from the moment at which it is sent.
func (e *exec) mindSession(w *bulk.Write, refusal *guard.Refusal) (*bulk.Write, *guard.Refusal) {
	if refusal != nil {
		return nil, refusal
	}
	if sqltext.ReadsEarlierWrite(e.text.sql) {
		return nil, bulk.NoBulkForm.Refuse("sql-write-reads-earlier-write", e.site.Call).Because("it asks for the outcome of the statement before it")
	}
	for _, form := range []*bulk.Write{w, w.Queued} {
		if form != nil && sqltext.ReadsClock(e.text.sql) {
			form.Assumes = append(form.Assumes, bulk.SharedTimestamp)
		}
	}
	return w, nil
}

// assumedOfCalls is for the functions that are not known. One may read the table, or the clock.
func assumedOfCalls(calls []sqltext.Call) (clauses []string) {
	for _, call := range calls {
		if call.Kind == sqltext.UnknownFunc {
			clauses = append(clauses, "SQL's "+call.Name+" does not depend on when it runs")
		}
	}
	return clauses
}

// onlyScansAfter recognises the function that sqlc writes for :one:
//
//	row := q.db.QueryRowContext(ctx, createDog, arg.Name)
//	var i Dog
//	err := row.Scan(&i.ID, &i.Name)
//	return i, err
func onlyScansAfter(site *plan.Site) bool {
	stmts := site.Loop.Body.List
	if !site.Loop.IsFunction() || len(stmts) != 4 || site.Parent(site.Call) != stmts[0] || !plan.Is[*ast.DeclStmt](stmts[1]) {
		return false
	}
	scan, isAssignment := stmts[2].(*ast.AssignStmt)
	exit, isReturn := stmts[3].(*ast.ReturnStmt)
	if !isAssignment || !isReturn || len(exit.Results) != 2 || site.Var(exit.Results[1]) != site.Var(scan.Lhs[0]) {
		return false
	}
	link, ok := ormfix.LinkOf(site.Index, scan.Rhs[0])
	isElsewhere := func(dest ast.Expr) bool { return site.RootOf(plan.AddressOf(dest)) != site.NameDeclaredBy(stmts[1]) }
	return ok && link.Name == "Scan" && !slices.ContainsFunc(link.Args, isElsewhere)
}

func (e *exec) alwaysGivesRow() bool {
	var sql text
	if sql.add(e.site, e.sql) != nil {
		return false
	}
	insert, ok := sqltext.ParseInsert(sql.sql)
	return ok && insert.Returning.Present() && !insert.IgnoresConflict
}

func (e *exec) statementForMany() (*bulk.Write, *guard.Refusal) {
	text := e.unwrapRebind(e.sql)
	if refusal := e.text.add(e.site, text); refusal != nil {
		return nil, refusal
	}
	w, refusal := e.change()
	if insert, ok := sqltext.ParseInsert(sqltext.OneLine(e.text.sql)); ok && e.takesEach(insert.Placeholders) {
		w, refusal = e.insert(insert), nil
	}
	if refusal != nil {
		return nil, refusal
	}
	w.Tables, w.Dropped, w.Own = sqltext.Tables(e.text.sql), []ast.Node{text}, slices.Concat(e.Own, e.Preparation)
	if method, _ := e.site.Call.Fun.(*ast.SelectorExpr); e.isPrepared {
		w.Dropped, w.Added = append(w.Dropped, method.X), []ast.Expr{e.handle}
	}
	if id, ok := text.(*ast.Ident); ok && (!e.isPrepared || len(w.Own) > 0) {
		obj := e.site.Info.Uses[id]
		stmt, _ := e.site.Declaration(obj)
		if _, _, inList := e.site.Siblings(stmt); inList && plan.DeclaresOne(stmt) && len(e.site.Uses(obj)) == 1 {
			w.Own = append(w.Own, stmt)
		}
	}
	return w, nil
}

// takesEach reports whether a statement has a place for each argument, and no other.
func (e *exec) takesEach(placeholders []sqltext.Placeholder) bool {
	used := map[int]bool{}
	for _, p := range placeholders {
		used[p.Arg] = true
	}
	return len(used) > 0 && len(used) == len(e.args) && !slices.ContainsFunc(placeholders, func(p sqltext.Placeholder) bool { return p.Arg >= len(e.args) })
}

// sending gives the call another statement and other arguments.
func (e *exec) sending(s *bulk.Sender, sql, args string) []edit.Part {
	if e.text.isRebound {
		sql = s.Text(e.handle) + ".Rebind(" + sql + ")"
	}
	method, _ := e.site.Call.Fun.(*ast.SelectorExpr)
	if e.isPrepared {
		return []edit.Part{bulk.Replacing(method.X, s.Text(e.handle)), bulk.ReplacingAll(e.args, sql+", "+args)}
	}
	name := bulk.Replacing(method.Sel, strings.Replace(method.Sel.Name, "QueryRow", "Exec", 1))
	return []edit.Part{name, bulk.ReplacingAll(append([]ast.Expr{e.sql}, e.args...), sql+", "+args)}
}

// insert collects the arguments of all rows in one list.
func (e *exec) insert(insert *sqltext.Insert) *bulk.Write {
	w := &bulk.Write{Values: e.args, Noun: "arg", Parameters: len(e.args), Scans: e.onlyScans}
	w.Verb, w.Assumes = "Insert", append(assumedOfCalls(insert.Calls), bulk.OnceForEachBatch)
	w.Spell = func(s *bulk.Sender) (string, []edit.Part) {
		var sql concatenation
		var setup string
		count := "len(" + s.List + ")"
		if len(e.args) > 1 {
			count += "/" + strconv.Itoa(len(e.args))
		}
		if insert.Numbered {
			rows, i := s.Name("values"), s.Name("i")
			setup = fmt.Sprintf("%[1]s := make([]string, 0, %[2]s)\nfor %[3]s := 0; %[3]s < len(%[4]s); %[3]s += %[5]d {\n%[1]s = append(%[1]s, %[6]s)\n}\n",
				rows, count, i, s.List, len(e.args), numberedRow(s, insert, i))
			sql.text(insert.Text[:insert.Row.Start])
			sql.code(s.Import("strings") + "Join(" + rows + `, ", ")`)
		} else {
			sql.text(insert.Text[:insert.Row.End])
			sql.code(fmt.Sprintf("%sRepeat(%s, %s-1)", s.Import("strings"), edit.Quote(", "+insert.Row.In(insert.Text)), count))
		}
		sql.text(insert.Text[insert.Row.End:insert.End])
		return setup + s.Name("query") + " := " + sql.String() + "\n", e.sending(s, s.Name("query"), s.List+"...")
	}
	return w
}

// numberedRow spells the row whose arguments follow the first i.
func numberedRow(s *bulk.Sender, insert *sqltext.Insert, i string) string {
	var format, numbers string
	from := insert.Row.Start
	for _, p := range insert.Placeholders {
		format += strings.ReplaceAll(insert.Text[from:p.Start], "%", "%%") + "$%d"
		numbers, from = numbers+fmt.Sprintf(", %s+%d", i, p.Arg+1), p.End
	}
	return s.Import("fmt") + "Sprintf(" + edit.Quote(format+strings.ReplaceAll(insert.Text[from:insert.Row.End], "%", "%%")) + numbers + ")"
}

// change reads an UPDATE or DELETE of which only the key varies.
func (e *exec) change() (*bulk.Write, *guard.Refusal) {
	change, err := sqltext.ParseChange(e.text.sql)
	if err != nil || !e.takesEach(change.Placeholders) {
		return nil, bulk.NoBulkForm.Refuse("sql-write-not-understood", e.sql)
	}
	at, refusal := e.site.KeyAmong(e.args)
	if refusal != nil {
		return nil, refusal
	}
	head, order, err := change.UpToKeys(at)
	column, isCast := change.KeyColumn(at)
	if err != nil || isCast || slices.Contains(order, at) {
		return nil, plan.KeyNotEquated.Refuse("sql-write-key-not-equated", e.sql)
	}
	e.Key = e.args[at]
	key := e.site.Info.TypeOf(e.Key)
	verb := "Update"
	if change.Deletes {
		verb = "Delete"
	}
	w, refusal := bulk.ByKey(verb, e.Key, model.Deref(key), column)
	if refusal != nil {
		return nil, refusal
	}
	w.Assumes = append(w.Assumes, assumedOfCalls(change.Calls)...)
	array := e.keysAsArray(change.Numbered)
	if w.Element = key; array == nil {
		w.Element = nil
	} else {
		w.Parameters = 0
	}
	w.Spell = func(s *bulk.Sender) (string, []edit.Part) {
		var others []string
		for _, i := range order {
			others = append(others, s.Text(e.args[i]))
		}
		if array != nil {
			sql := edit.Quote(fmt.Sprintf("%s = ANY($%d)", sqltext.OneLine(head), len(others)+1))
			return "", e.sending(s, sql, strings.Join(append(others, array(s)), ", "))
		}
		return e.inList(s, sqltext.OneLine(head), change.Numbered, others)
	}
	return w, nil
}

// keysAsArray returns what spells the keys as one parameter of PostgreSQL's, or nil if another database may be meant.
func (e *exec) keysAsArray(isNumbered bool) func(*bulk.Sender) string {
	drivers, key := e.site.Drivers, e.site.Info.TypeOf(e.Key)
	maySQLite := e.site.Dialect != "postgres" && slices.ContainsFunc(drivers, func(path string) bool { return strings.Contains(path, "sqlite") })
	switch {
	case model.Deref(key) != key:
	case e.library == catalog.Pgx && e.pgxEncodesKeys():
		return func(s *bulk.Sender) string { return s.List }
	case e.library != catalog.Pgx && isNumbered && !maySQLite && e.site.Dialect != "sqlite" && slices.Contains(drivers, pqPath):
		return func(s *bulk.Sender) string { return s.Import(pqPath) + "Array(" + s.List + ")" }
	}
	return nil
}

func (e *exec) inList(s *bulk.Sender, head string, isNumbered bool, others []string) (setup string, changes []edit.Part) {
	var sql concatenation
	if isNumbered {
		setup = fmt.Sprintf("%[1]s := make([]string, len(%[2]s))\nfor %[3]s := range %[1]s {\n%[1]s[%[3]s] = \"$\" + %[4]sItoa(%[3]s+%[5]d)\n}\n",
			s.Name("marks"), s.List, s.Name("i"), s.Import("strconv"), len(others)+1)
		sql.text(head + " IN (")
		sql.code(s.Import("strings") + "Join(" + s.Name("marks") + `, ", ")`)
	} else {
		sql.text(head + " IN (?")
		sql.code(s.Import("strings") + `Repeat(", ?", len(` + s.List + ")-1)")
	}
	sql.text(")")
	args := s.List + "..."
	if len(others) > 0 {
		args = fmt.Sprintf("append([]%s{%s}, %s)...", s.Any(), strings.Join(others, ", "), args)
	}
	return setup + s.Name("query") + " := " + sql.String() + "\n", e.sending(s, s.Name("query"), args)
}

var namedRow = regexp.MustCompile(`(?i)^INSERT [^:]*\) ?VALUES ?\([^()]*\)$`)

// named reads sqlx's NamedExec, which repeats the row of an INSERT for a slice. It has done so since it got BindDriver, in 1.3.
func (e *exec) named(sql, row ast.Expr) (*bulk.Write, *guard.Refusal) {
	if refusal := e.text.add(e.site, sql); refusal != nil {
		return nil, refusal
	}
	t := e.site.Info.TypeOf(row)
	_, isStruct := model.Deref(t).Underlying().(*types.Struct)
	isOld := e.fn.Pkg().Path() == sqlxPath && e.fn.Pkg().Complete() && e.fn.Pkg().Scope().Lookup("BindDriver") == nil
	if !isStruct || isOld || !namedRow.MatchString(sqltext.OneLine(e.text.sql)) || sqltext.MayEndInComment(e.text.sql) {
		return nil, bulk.NoBulkForm.Refuse("sql-named-write-not-insert", sql)
	}
	w := &bulk.Write{Values: []ast.Expr{row}, Element: t, Noun: "row", Parameters: max(1, strings.Count(e.text.sql, ":"))}
	if target := plan.AddressOf(row); target != nil {
		w.Values[0], w.Element = target, model.Deref(t)
	}
	if named := catalog.Named(t); named != nil {
		w.Noun = named.Obj().Name()
	}
	w.Verb, w.Assumes, w.Tables = "Insert", []string{bulk.OnceForEachBatch}, sqltext.Tables(e.text.sql)
	w.Spell = func(s *bulk.Sender) (string, []edit.Part) { return "", []edit.Part{bulk.Replacing(row, s.List)} }
	return w, nil
}
