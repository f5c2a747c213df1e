package sqlfix

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

const notBuilt guard.Reason = "the statement is built at run time, and not by one chain of squirrel's"

// A builder is a statement of squirrel's. Its SQL is put together here only to be judged: the batch repeats the chain.
//
//	stmt := builder.Select(columns).From("owners").Where("id = ?", id)
//	query, args, err := stmt.ToSql()
//	if err != nil { ... }
type builder struct {
	*read
	links []ormfix.Link
	pkg   *types.Package // squirrel

	clauses    map[string][]string // by the method's name
	parameters int
	keyLink    ormfix.Link
	keyText    string     // the other terms of the key's condition
	keyArgs    []ast.Expr // and their arguments

	addsKey bool
	alias   string
}

func (r *read) readBuilder() *guard.Refusal {
	b := &builder{read: r, clauses: map[string][]string{}}
	if r.builder = b; !b.findChain() {
		return notBuilt.Refuse("squirrel-chain-not-found", r.sql)
	}
	for _, link := range b.links {
		if link.Ellipsis.IsValid() && link.Name != "Select" || !b.readLink(link) {
			return notBuilt.Refuse("squirrel-step", link.CallExpr)
		}
	}
	if r.Key == nil || len(b.clauses["From"]) != 1 {
		return plan.NoKey.Refuse("squirrel-no-key", r.sql)
	}
	r.text.sql = "SELECT " + strings.Join(b.clauses["Select"], ", ") + " FROM " + b.clauses["From"][0] + " " + strings.Join(b.clauses["Join"], " ") +
		" WHERE " + strings.Join(b.clauses["Where"], " AND ")
	if order := b.clauses["OrderBy"]; order != nil {
		r.text.sql += " ORDER BY " + strings.Join(order, ", ")
	}
	if limit := b.clauses["Limit"]; limit != nil {
		r.text.sql += " LIMIT " + limit[len(limit)-1]
	}
	return nil
}

// findChain follows the statement back to ToSql, and that to the builder.
func (b *builder) findChain() bool {
	x := b.site.Index
	if len(b.args) != 1 {
		return false
	}
	sql, args := x.Var(b.sql), x.Var(b.args[0])
	if sql == nil || args == nil || len(x.Uses(sql)) != 1 || len(x.Uses(args)) != 1 {
		return false
	}
	built := x.DefiningAssignment(sql)
	_, after, _ := x.Siblings(built)
	if built == nil || len(built.Lhs) != 3 || x.Var(built.Lhs[1]) != args || len(after) == 0 || !b.isCheck(after[0], x.Var(built.Lhs[2])) {
		return false
	}
	links := ormfix.Chain(x, built.Rhs[0])
	if len(links) == 0 || catalog.Owner(links[0].Func.Pkg().Path()) != catalog.Squirrel {
		return false
	}
	b.Own, b.pkg, b.links = []ast.Stmt{built, after[0]}, links[0].Func.Pkg(), links[:len(links)-1]
	start := links[0].Receiver
	if v := x.Var(start); v != nil && x.OnlyValue(v) != nil && len(x.Uses(v)) == 1 {
		earlier := ormfix.Chain(x, x.OnlyValue(v))
		if len(earlier) == 0 {
			return false
		}
		b.links, b.Own, start = append(earlier, b.links...), append(b.Own, x.DefiningAssignment(v)), earlier[0].Receiver
	}
	// squirrel.Select(...) is a function, and so no link.
	if call, ok := start.(*ast.CallExpr); ok && typeutil.StaticCallee(x.Info, call) == b.pkg.Scope().Lookup("Select") {
		b.links = slices.Insert(b.links, 0, ormfix.Link{CallExpr: call, Name: "Select"})
	} else {
		b.Copied = append(b.Copied, start)
	}
	return len(b.links) > 0 && b.links[0].Name == "Select" && !b.site.Varies(start)
}

func (b *builder) readLink(link ormfix.Link) bool {
	if link.Name == "Where" {
		return b.readWhere(link)
	}
	for _, arg := range link.Args {
		b.Copied = append(b.Copied, arg)
	}
	switch link.Name {
	case "PlaceholderFormat":
		return true
	case "Limit":
		b.clauses["Limit"] = []string{fmt.Sprint(ormfix.Positive(b.site.Index, link.Args[0]))}
		return true
	case "Select", "Columns", "From", "OrderBy", "Join", "InnerJoin", "LeftJoin":
		return b.readTexts(link)
	}
	return false
}

func (b *builder) readTexts(link ormfix.Link) bool {
	clause, prefix := strings.Replace(link.Name, "Columns", "Select", 1), ""
	if kind, ok := strings.CutSuffix(link.Name, "Join"); ok {
		clause, prefix = "Join", strings.ToUpper(kind)+" JOIN "
	}
	for _, arg := range link.Args {
		var t text
		if t.add(b.site, arg) != nil || strings.Contains(t.sql, "?") {
			return false
		}
		b.clauses[clause] = append(b.clauses[clause], prefix+t.sql)
	}
	return true
}

// readWhere takes a text with parameters, or an Eq with plain values. squirrel puts no parentheses around a text.
func (b *builder) readWhere(link ormfix.Link) bool {
	var condition string
	args := link.Args[1:]
	if literal, ok := link.Args[0].(*ast.CompositeLit); ok && ormfix.TypeName(b.site.Info.TypeOf(literal)) == "Eq" && len(literal.Elts) == 1 {
		entry, _ := literal.Elts[0].(*ast.KeyValueExpr)
		column, _ := ormfix.String(b.site.Index, entry.Key)
		condition, args = column+" = ?", []ast.Expr{entry.Value}
		if b.site.Varies(entry.Value) && mayBeNull(b.site.Info.TypeOf(entry.Value)) {
			return false // Eq makes that IS NULL
		}
	} else {
		condition, _ = ormfix.String(b.site.Index, link.Args[0])
	}
	parsed, err := ormfix.Where.Parse(condition)
	// squirrel counts only question marks, so a $1 would name another argument in the batch.
	if err != nil || parsed.Numbered || len(parsed.Placeholders) != len(args) || strings.Count(condition, "?") != len(args) {
		return false
	}
	b.clauses["Where"] = append(b.clauses["Where"], condition)
	key := slices.IndexFunc(args, b.site.Varies)
	if b.parameters += len(args); key < 0 {
		for _, arg := range link.Args {
			b.Copied = append(b.Copied, arg)
		}
		return true
	}
	if b.Key != nil {
		return false
	}
	b.Key, b.keyArg, b.keyLink, b.keyArgs = args[key], b.parameters-len(args)+key, link, slices.Delete(slices.Clone(args), key, key+1)
	b.keyText = otherTerms(parsed, parsed.Placeholders[key].Span)
	for _, arg := range b.keyArgs {
		b.Copied = append(b.Copied, arg)
	}
	return !slices.ContainsFunc(b.keyArgs, b.site.Varies)
}

func mayBeNull(t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Pointer, *types.Struct:
		return true
	}
	return false
}

func otherTerms(parsed *sqltext.Select, key sqltext.Span) string {
	var terms []string
	for _, term := range parsed.Where {
		if !term.Contains(key) {
			terms = append(terms, term.In(parsed.Text))
		}
	}
	return strings.Join(terms, " AND ")
}

func (b *builder) statement(w *bykeys.Writer) (setup, args string) {
	column := b.keyed.Column.In(b.keyed.Text)
	var calls []string
	for _, link := range b.links {
		switch {
		case link.Name == "Limit":
		case link.Name == "Select" && link.Receiver == nil:
			calls = append(calls, w.Text(link.CallExpr))
		case link.Name == "Select":
			calls = append(calls, w.Text(link.Receiver)+"."+ormfix.Repeat(w.Fix, link))
		case link.CallExpr == b.keyLink.CallExpr:
			calls = append(calls, b.keyCalls(w, column)...)
		default:
			calls = append(calls, ormfix.Repeat(w.Fix, link))
		}
	}
	if b.addsKey && b.alias != "" {
		calls = append(calls, ormfix.Call("Column", edit.Quote(column+" AS "+b.alias)))
	} else if b.addsKey {
		calls = append(calls, ormfix.Call("Column", edit.Quote(column)))
	}
	if b.keyed.Summary {
		calls = append(calls, ormfix.Call("GroupBy", edit.Quote(column)))
	}
	query, list := w.Name("query"), w.Name("args")
	return fmt.Sprintf("%s, %s, %s := %s\nif %[3]s != nil {\n%[5]s}\n", query, list, w.Err, ormfix.Join(calls[0], append(calls[1:], "ToSql()")...), w.Fail),
		query + ", " + list + "..."
}

func (b *builder) keyCalls(w *bykeys.Writer, column string) (calls []string) {
	if b.keyText != "" {
		args := []string{edit.Quote(b.keyText)}
		for _, arg := range b.keyArgs {
			args = append(args, w.Text(arg))
		}
		calls = append(calls, ormfix.Call("Where", args...))
	}
	return append(calls, fmt.Sprintf("Where(%sEq{%q: %s})", w.Qualifier(b.pkg), column, w.Chunk))
}
