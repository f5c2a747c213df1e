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

// readBuilder is given the call of ToSql, or of the method that sends the statement, and the statement that has it.
func (r *read) readBuilder(last *ast.CallExpr, holder ast.Stmt) *guard.Refusal {
	b := &builder{read: r, clauses: map[string][]string{}}
	if r.builder = b; !b.findChain(last, holder) {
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

// runs reports whether there is a builder, and it sends its statement by itself.
func (b *builder) runs() bool { return b != nil && b.library == catalog.Squirrel }

// findChain follows a call back to the builder, also through stmt := ... and stmt = stmt.Where(...).
func (b *builder) findChain(last *ast.CallExpr, holder ast.Stmt) bool {
	x := b.site.Index
	links := ormfix.Chain(x, last)
	if len(links) == 0 || catalog.Owner(links[0].Func.Pkg().Path()) != catalog.Squirrel {
		return false
	}
	b.pkg, b.links = links[0].Func.Pkg(), links[:len(links)-1]
	start, uses := links[0].Receiver, 0
	v := x.Var(start)
	before, _, _ := x.Siblings(holder)
	for _, stmt := range slices.Backward(before) {
		assign, ok := stmt.(*ast.AssignStmt)
		hasSelect := slices.ContainsFunc(b.links, func(link ormfix.Link) bool { return link.Name == "Select" })
		if !ok || hasSelect || v == nil || x.Var(start) != v || len(assign.Lhs) != 1 || x.Var(assign.Lhs[0]) != v {
			continue
		}
		earlier := ormfix.Chain(x, assign.Rhs[0])
		if start = assign.Rhs[0]; len(earlier) > 0 {
			start = earlier[0].Receiver
		}
		b.links, b.Own, uses = append(earlier, b.links...), append(b.Own, stmt), uses+2
	}
	// Each statement sets the variable and the next reads it. The first declares it, which is no use.
	if uses > 0 && (len(x.Uses(v)) != uses-1 || x.DefiningAssignment(v) != b.Own[len(b.Own)-1]) {
		return false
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
	case "PlaceholderFormat", "RunWith":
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

// readComparisons takes an Eq, a NotEq or their like, whose entries squirrel joins with AND.
func (b *builder) readComparisons(link ormfix.Link, literal *ast.CompositeLit) bool {
	kind := ormfix.TypeName(b.site.Info.TypeOf(literal))
	if !slices.Contains([]string{"Eq", "NotEq", "Lt", "LtOrEq", "Gt", "GtOrEq", "Like", "NotLike"}, kind) || catalog.Named(b.site.Info.TypeOf(literal)).Obj().Pkg() != b.pkg {
		return false
	}
	for _, element := range literal.Elts {
		entry, _ := element.(*ast.KeyValueExpr)
		column, isFixed := ormfix.String(b.site.Index, entry.Key)
		condition := column + " <> ?" // all that matters is that it is not the key's
		switch {
		case !isFixed:
			return false
		case !b.site.Varies(entry.Value):
			b.Copied = append(b.Copied, entry)
		case kind != "Eq", b.Key != nil, mayBeNull(b.site.Info.TypeOf(entry.Value)): // which Eq makes IS NULL
			return false
		default:
			condition, b.Key, b.keyArg, b.keyLink = column+" = ?", entry.Value, b.parameters, link
		}
		b.clauses["Where"], b.parameters = append(b.clauses["Where"], condition), b.parameters+1
	}
	return true
}

// readWhere takes a text with parameters, around which squirrel puts no parentheses, or comparisons.
func (b *builder) readWhere(link ormfix.Link) bool {
	if literal, ok := link.Args[0].(*ast.CompositeLit); ok {
		return b.readComparisons(link, literal)
	}
	condition, _ := ormfix.String(b.site.Index, link.Args[0])
	args := link.Args[1:]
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
	if b.runs() {
		return "", ormfix.Join(calls[0], calls[1:]...)
	}
	query, list := w.Name("query"), w.Name("args")
	return fmt.Sprintf("%s, %s, %s := %s\nif %[3]s != nil {\n%[5]s}\n", query, list, w.Err, ormfix.Join(calls[0], append(calls[1:], "ToSql()")...), w.Fail),
		b.rebound(w, query) + ", " + list + "..."
}

func (b *builder) keyCalls(w *bykeys.Writer, column string) (calls []string) {
	if literal, ok := b.keyLink.Args[0].(*ast.CompositeLit); ok {
		return []string{ormfix.Call("Where", w.Substitute(literal.Pos(), literal.End(), edit.Part{From: b.Key.Pos(), To: b.Key.End(), Code: w.Chunk}))}
	}
	if b.keyText != "" {
		args := []string{edit.Quote(b.keyText)}
		for _, arg := range b.keyArgs {
			args = append(args, w.Text(arg))
		}
		calls = append(calls, ormfix.Call("Where", args...))
	}
	return append(calls, fmt.Sprintf("Where(%sEq{%q: %s})", w.Qualifier(b.pkg), column, w.Chunk))
}
