package gormfix

import (
	"fmt"
	"go/ast"
	"go/types"
	"regexp"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
)

func (l *loader) spell(part sqlPart) fragment { return part.spell(l.fix, l.name("db")) }

// argument spells an argument of the chain inside the loader, with key for the key.
func (l *loader) argument(e ast.Expr, key string) string {
	if e == l.key {
		return key
	}
	if code := literal(l.site.Index, e); code != "" {
		return code
	}
	if entries := literalOf(e); entries != nil && len(entries.Elts) == 1 {
		entry, _ := entries.Elts[0].(*ast.KeyValueExpr)
		return fmt.Sprintf("map[string]%s{%s: %s}", l.fix.Any(), l.argument(entry.Key, key), l.argument(entry.Value, key))
	}
	return l.params[types.ExprString(e)]
}

func (l *loader) spellAll(args []ast.Expr, key string) (code []string) {
	for _, arg := range args {
		code = append(code, l.argument(arg, key))
	}
	return code
}

func (l *loader) modelType() string {
	if types.Identical(l.model.Type, l.element) {
		return l.elementType
	}
	return l.fix.Type(l.written)
}

func (l *loader) blankModel() string { return call("Model", "&"+l.modelType()+"{}") }

// original spells the user's query for one key, up to its finisher.
func (l *loader) original(key string) string {
	code := l.name("db")
	if l.generic != nil {
		code = fmt.Sprintf("%sG[%s](%s)", l.gorm, l.modelType(), code)
	}
	for _, s := range l.steps {
		switch {
		case !s.is("Model"):
			code += call(s.name.Name, l.spellAll(s.Args, key)...)
		case l.association != nil:
			code += call("Model", "&"+l.name("parent"))
		default:
			code += l.blankModel()
		}
	}
	return code
}

// session spells the handle with its context.
func (l *loader) session() string {
	code := l.name("db")
	if l.generic != nil {
		code += call("WithContext", l.argument(l.finish.Args[0], ""))
	}
	return code + l.respell("WithContext", "Debug")
}

// respell spells the steps that have one of the names, for a chunk of keys.
func (l *loader) respell(names ...string) (code string) {
	for _, s := range l.named(names...) {
		code += l.condition(s.name.Name, s.CallExpr, s.Args)
	}
	return code
}

func (l *loader) condition(method string, source *ast.CallExpr, args []ast.Expr) string {
	switch {
	case source != l.keyCall:
		return call(method, l.spellAll(args, "")...)
	case l.keyText != "":
		return fragment{l.keyText, l.spellAll(args[1:], l.chunk)}.call(method)
	}
	return l.spell(l.column.sql).in(l.chunk).call(method)
}

// ranks reports whether the statement must cut the rows of each key short.
func (r *read) ranks() bool {
	if r.aggregate || r.raw != nil || r.association != nil || r.site.IsFollowing() {
		return false
	}
	if r.isUnique() {
		return r.hasVariableLimit() // which may be 0
	}
	return r.limit != nil || !r.list
}

// batched spells the statements that prepare the query for a chunk, and the query's error.
func (l *loader) batched() (setup, err string) {
	finish := call("Find", "&"+l.name("rows")) + ".Error"
	if l.finisher.is("Scan", "Row") {
		finish = call("Scan", "&"+l.name("rows")) + ".Error"
	}
	if l.raw != nil {
		return "", l.session() + fragment{l.rawText(), l.spellAll(l.keyCall.Args[1:], l.chunk)}.call("Raw") + finish
	}
	query := l.session()
	switch {
	case l.association != nil:
		setup, query = l.parents(), query+call("Model", "&"+l.name("parents"))
		finish = l.respell("Association") + call("Find", "&"+l.name("rows"))
	case l.model != nil && (l.has("Model") || l.keyField == nil || l.ranks()):
		query += l.blankModel()
	}
	query += l.respell("Table", "Unscoped")
	if columns := l.columns(); columns.sql != "" {
		query += columns.call("Select")
	}
	query += l.respell("Joins")
	if l.matching == byDatabase {
		keys, join := l.keyTable()
		setup, query = setup+keys, query+join
	}
	query += l.respell("Where", "Not")
	if len(l.inline) > 0 {
		query += l.condition("Where", l.finish, l.inline)
	}
	switch {
	case l.aggregate:
		query += call("Group", edit.Quote(keyAlias))
	case l.ranks():
		setup += l.name("ranked") + " := " + wrap(query) + "\n"
		query = l.firstRows()
	default:
		query += l.respell("Order")
	}
	return setup, wrap(query + l.respell("Preload") + finish)
}

// wrap breaks a long chain into a line for each step.
func wrap(chain string) string {
	const width = 100
	if len(chain) <= width {
		return chain
	}
	var lines strings.Builder
	depth, quoted := 0, byte(0)
	for i := 0; i < len(chain); i++ {
		c := chain[i]
		lines.WriteByte(c)
		switch {
		case quoted == '"' && c == '\\':
			i++
			lines.WriteByte(chain[i])
		case quoted != 0:
			if c == quoted {
				quoted = 0
			}
		case c == '"' || c == '`' || c == '\'':
			quoted = c
		case c == '(':
			depth++
		case c == ')':
			depth--
		case c == '.' && depth == 0 && chain[i-1] == ')' && chain[i:] != ".Error":
			lines.WriteByte('\n')
		}
	}
	return lines.String()
}

// parents spells the models from which Association takes its keys.
func (l *loader) parents() string {
	return fmt.Sprintf("%[1]s := make([]%[2]s, len(%[3]s))\nfor %[4]s := range %[1]s {\n%[5]s}\n", l.name("parents"), l.parentType,
		l.chunk, l.name("i"), l.setParent(l.name("parents")+"["+l.name("i")+"]", l.chunk+"["+l.name("i")+"]"))
}

func (l *loader) setParent(parent, key string) string {
	own := l.association.OwnKey
	if model.Deref(own.Var.Type()) != own.Var.Type() {
		key = "&" + key
	}
	return parent + own.Path + " = " + key + "\n"
}

// keyTable spells a table of the keys and their positions, and the step that joins it. Its first
// part lends them the column's type.
func (l *loader) keyTable() (setup, join string) {
	var from sqlPart = currentTable{}
	if joined := l.joined(l.column.table); joined != nil {
		from = joined.sql
	}
	column, list, args := l.spell(l.column.sql), l.name("list"), l.name("args")
	first := fragment{}.then("SELECT 0 AS "+keyAlias+", ", column).then(" AS "+matchAlias+" FROM ", l.spell(from)).then(" WHERE 1 = 0")
	setup = fmt.Sprintf("// The database matches the keys, by the column's collation.\n%[1]s := %[2]s\n%[3]s := []%[4]s{%[5]s}\n"+
		"for %[6]s, %[7]s := range %[8]s {\n%[1]s += \" UNION ALL SELECT ?, ?\"\n%[3]s = append(%[3]s, %[6]s, %[7]s)\n}\n",
		list, edit.Quote(first.sql), args, l.fix.Any(), strings.Join(first.args, ", "), l.name("i"), l.name("id"), l.chunk)
	for _, arg := range column.args {
		setup += fmt.Sprintf("%[1]s = append(%[1]s, %s)\n", args, arg)
	}
	on := edit.Quote(") " + keysAlias + " ON " + column.sql + " = " + matchAlias)
	return setup, call("Joins", `"JOIN (" + `+list+" + "+on, args+"...")
}

// columns returns the select list, which is empty if GORM's own will do.
func (l *loader) columns() fragment {
	if l.keyField != nil && !l.ranks() {
		return fragment{}
	}
	list, hasAll := l.ownColumns()
	switch {
	case l.matching == byDatabase && !hasAll:
		list = list.then(", " + keyAlias)
	case l.matching != byDatabase && l.keyField == nil:
		list = list.then(", ", l.spell(l.column.sql)).then(" AS " + keyAlias)
	}
	if l.ranks() {
		list = list.then(", ROW_NUMBER() OVER (", l.window()).then(") AS " + rankAlias)
	}
	return list
}

// ownColumns returns what the original selects, and whether that takes in every joined table.
func (l *loader) ownColumns() (list fragment, hasAll bool) {
	switch {
	case l.row == nil:
		return l.spell(l.items[0]).then(" AS " + valueAlias), false
	case len(l.items) > 0:
		list = l.spell(l.items[0])
		for _, item := range l.items[1:] {
			list = list.then(", ", l.spell(item))
		}
		return list, l.selectsAll()
	case len(l.joins) == 0:
		return fragment{sql: "*"}, true
	case l.table != nil && l.table.ref != "":
		return fragment{sql: l.table.ref + ".*"}, false
	}
	return l.spell(currentTable{}).then(".*"), false
}

// window spells the order of each key's rows. Only First and Last add the primary key, as in
// GORM: the table of any other read may lack that column.
func (l *loader) window() fragment {
	key := fragment{sql: keyAlias}
	if l.matching != byDatabase {
		key = l.spell(l.column.sql)
	}
	window, separator := fragment{}.then("PARTITION BY ", key), " ORDER BY "
	for _, term := range l.order {
		window, separator = window.then(separator+term.text), ", "
	}
	if l.finisher.is("First", "Last") {
		window = window.then(separator, l.spell(primaryKey{}))
	}
	if l.finisher.is("Last") {
		window = window.then(" DESC")
	}
	return window
}

// firstRows spells the query that keeps the first of each key's ranked rows. It is Raw so that soft
// deletes, callbacks and QueryFields, which the inner query has obeyed, add nothing to it.
func (l *loader) firstRows() string {
	query := fragment{"SELECT * FROM (?) AS ranked WHERE " + rankAlias, []string{l.name("ranked")}}
	if l.limit == nil || l.failsOnMiss() {
		return l.session() + query.then(" = 1").call("Raw")
	}
	limit := fragment{"?", []string{l.argument(l.limit, "")}}
	query = query.then(" <= ", limit)
	if l.hasVariableLimit() { // a negative limit is none
		query = query.then(" OR ", limit).then(" < 0")
	}
	return l.session() + query.then(" ORDER BY "+rankAlias).call("Raw")
}

var aliasClause = regexp.MustCompile("(?i)^\\s*(as\\b\\s*)?(\"[^\"]*\"|`[^`]*`|'[^']*'|\\S+)")

// rawText adds the key to a whole statement. MySQL takes a bare * only in first place.
func (l *loader) rawText() string {
	first, text, column := l.raw.Items[0], l.keyText, l.spell(l.column.sql).sql
	key := column + " AS " + keyAlias
	head, tail := text[:first.Start]+key+", "+text[first.Start:first.End], text[first.End:]
	switch {
	case first.Star:
		head = text[:first.End] + ", " + key
	case l.row == nil:
		if head += " AS " + valueAlias; first.Alias != "" {
			tail = aliasClause.ReplaceAllString(tail, "")
		}
	}
	if l.aggregate {
		tail += " GROUP BY " + column
	}
	return head + tail
}
