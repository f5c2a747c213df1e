package gormfix

import (
	"fmt"
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
)

// The columns that a batched statement adds.
const (
	keyAlias   = "batch_key"
	valueAlias = "batch_value"
	rankAlias  = "batch_rank"
)

// bareName matches the names of key columns that need no quotes.
var bareName = regexp.MustCompile(`^[a-z0-9_.]*(id|code|name|email|slug)$`)

// A fragment is SQL with the Go code of its parameters.
type fragment struct {
	sql  string
	args []string
}

func (f *fragment) add(other fragment) {
	f.sql, f.args = f.sql+other.sql, append(f.args, other.args...)
}

func (f *fragment) call(method string) string {
	return call(method, append([]string{edit.Quote(f.sql)}, f.args...)...)
}

func call(method string, args ...string) string {
	return "." + method + "(" + strings.Join(args, ", ") + ")"
}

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
		return (&fragment{l.keyText, l.spellAll(args[1:], l.chunk)}).call(method)
	case bareName.MatchString(l.column.text):
		return call(method, edit.Quote(l.column.text+" IN ?"), l.chunk)
	}
	return call(method, fmt.Sprintf("map[string]%s{%q: %s}", l.fix.Any(), l.column.text, l.chunk)) // GORM quotes the name
}

// ranks reports whether the statement must cut the rows of each key short.
func (l *loader) ranks() bool {
	return !l.aggregate && l.raw == nil && l.association == nil && (l.limit != nil || !l.list && !l.isUnique())
}

// batched spells the statements that prepare the query for a chunk, and the query's error.
func (l *loader) batched() (setup, err string) {
	finish := call("Find", "&"+l.name("rows")) + ".Error"
	if l.finisher.is("Scan", "Row") {
		finish = call("Scan", "&"+l.name("rows")) + ".Error"
	}
	if l.raw != nil {
		return "", l.session() + (&fragment{l.rawText(), l.spellAll(l.keyCall.Args[1:], l.chunk)}).call("Raw") + finish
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
		setup += l.keyTable()
		query += call("Joins", fmt.Sprintf(`"JOIN (" + %s + %s`, l.name("list"), edit.Quote(") batch_keys ON "+l.column.text+" = batch_match")),
			l.name("args")+"...")
	}
	query += l.respell("Where", "Not")
	if len(l.inline) > 0 {
		query += l.condition("Where", l.finish, l.inline)
	}
	switch {
	case l.aggregate:
		query += call("Group", edit.Quote(l.group()))
	case l.ranks():
		setup += l.name("ranked") + " := " + wrap(query) + "\n"
		query = l.firstRows()
	default:
		query += l.respell("Order") + l.orderByKey()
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

// keyTable spells a table of the keys and their positions. Its first part lends them the column's type.
func (l *loader) keyTable() string {
	from := fragment{"?", nil}
	switch joined := l.joined(l.column.table); {
	case joined != nil:
		from.sql = joined.text
	case l.table != nil:
		from.sql = l.table.text
	default:
		from.args = []string{l.currentTable()}
	}
	return fmt.Sprintf("// The database matches the keys, by the column's collation.\n%[1]s := %[2]s\n%[3]s := []%[4]s{%[5]s}\n"+
		"for %[6]s, %[7]s := range %[8]s {\n%[1]s += \" UNION ALL SELECT ?, ?\"\n%[3]s = append(%[3]s, %[6]s, %[7]s)\n}\n",
		l.name("list"), edit.Quote(fmt.Sprintf("SELECT 0 AS %s, %s AS batch_match FROM %s WHERE 1 = 0", keyAlias, l.column.text, from.sql)),
		l.name("args"), l.fix.Any(), strings.Join(from.args, ", "), l.name("i"), l.name("id"), l.chunk)
}

func (l *loader) currentTable() string {
	return fmt.Sprintf("%[1]sTable{Name: %[1]sCurrentTable}", l.fix.Import(clausePath))
}

// ownTable returns the name by which the user's own SQL refers to the model's table, or "".
func (l *loader) ownTable() string {
	if l.table != nil {
		return l.table.ref
	}
	if name := l.model.Table(); name != "" && l.joined(name) == nil && regexp.MustCompile(`\b`+name+`\.`).MatchString(l.joinSQL) {
		return name
	}
	return ""
}

func (l *loader) group() string {
	if l.matching == byDatabase {
		return keyAlias
	}
	return l.column.text
}

// columns returns the select list, which is empty if GORM's own will do.
func (l *loader) columns() fragment {
	list := fragment{sql: l.items}
	switch {
	case l.row == nil:
		list.sql += " AS " + valueAlias
	case l.items != "":
	case l.keyField != nil && !l.ranks():
		return fragment{}
	case len(l.joins) == 0:
		list.sql = "*"
	case l.ownTable() != "":
		list.sql = l.ownTable() + ".*"
	default:
		list = fragment{"?.*", []string{l.currentTable()}}
	}
	switch {
	case l.matching == byDatabase && !slices.Contains(strings.Split(strings.ReplaceAll(list.sql, " ", ""), ","), "*"):
		list.sql += ", " + keyAlias
	case l.matching != byDatabase && l.keyField == nil:
		list.sql += ", " + l.column.text + " AS " + keyAlias
	}
	if !l.ranks() {
		return list
	}
	order := fragment{sql: strings.Join(l.order, ", ")}
	if last := l.lastSortKey(); last.sql != "" {
		order.add(fragment{sql: ", "})
		order.add(last)
	}
	if order.sql != "" {
		order.sql = " ORDER BY " + strings.TrimPrefix(order.sql, ", ")
	}
	list.add(fragment{", ROW_NUMBER() OVER (PARTITION BY " + l.group() + order.sql + ") AS " + rankAlias, order.args})
	return list
}

// lastSortKey returns the primary key, by which First and Last sort and any other order is made total.
func (l *loader) lastSortKey() fragment {
	if l.model == nil || l.isUnique() {
		return fragment{}
	}
	key, direction := l.model.PrimaryKey(), ""
	if l.finisher.is("Last") {
		direction = " DESC"
	}
	name := ""
	switch {
	case key == nil && !l.finisher.is("First", "Last"):
		return fragment{}
	case key == nil || !bareName.MatchString(key.Column):
	case len(l.joins) == 0:
		name = key.Column
	case l.ownTable() != "":
		name = l.ownTable() + "." + key.Column
	}
	switch {
	case name == "":
		return fragment{"?" + direction, []string{l.fix.Import(clausePath) + "PrimaryColumn"}}
	case slices.Contains(l.sorted, name):
		return fragment{}
	}
	return fragment{sql: name + direction}
}

func (l *loader) orderByKey() string {
	switch last := l.lastSortKey(); {
	case len(last.args) > 0:
		return call("Order", l.fix.Import(clausePath)+"OrderByColumn{Column: "+last.args[0]+"}")
	case last.sql != "":
		return last.call("Order")
	}
	return ""
}

// firstRows spells the query that keeps the first of each key's ranked rows.
func (l *loader) firstRows() string {
	query := l.session() + call("Table", `"(?) AS ranked"`, l.name("ranked"))
	if !l.has("Preload") && !l.finisher.is("Scan") && l.row != nil && l.row.SoftDeletes() {
		query += call("Unscoped") // the inner query has decided
	}
	if l.limit == nil || l.failsOnMiss() {
		return query + call("Where", edit.Quote(rankAlias+" = 1"))
	}
	limit := l.argument(l.limit, "")
	if l.site.Info.Types[l.limit].Value == nil { // a negative limit is none
		query += call("Where", edit.Quote(rankAlias+" <= ? OR ? < 0"), limit, limit)
	} else {
		query += call("Where", edit.Quote(rankAlias+" <= ?"), limit)
	}
	return query + call("Order", edit.Quote(rankAlias))
}

var aliasClause = regexp.MustCompile(`(?i)^\s+(as\s+)?\S+`)

// rawText adds the key to a whole statement. MySQL takes a bare * only in first place.
func (l *loader) rawText() string {
	first, text := l.raw.Items[0], l.keyText
	key := l.column.text + " AS " + keyAlias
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
		tail += " GROUP BY " + l.column.text
	}
	return head + tail
}
