package gormfix

import (
	"cmp"
	"fmt"
	"go/ast"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A fetcher spells the read for a chunk of keys.
type fetcher struct {
	*leaf
	w     *bykeys.Writer
	setup string // statements ahead of the query

	keyAlias, valueAlias string // the names in the result of the key and of a lone value
}

func (l *leaf) fetch(w *bykeys.Writer) string {
	f := &fetcher{leaf: l, w: w}
	if l.keyField != nil {
		return f.plainRows()
	}
	f.nameColumns()
	return f.keyedRows()
}

var lowerCaseName = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)

// nameColumns lets the key and a lone column keep their names, where no other column of the result can have them.
func (f *fetcher) nameColumns() {
	f.keyAlias, f.valueAlias = f.freeAlias(ormfix.KeyColumn), f.freeAlias("value")
	if f.aggregate {
		f.valueAlias = f.freeAlias(ormfix.TotalColumn)
	}
	if f.row != nil || f.raw != nil || f.hasJoins() {
		return
	}
	if name := f.parsedItems[0].Column.Name; lowerCaseName.MatchString(name) && f.spell(f.items[0]).sql == name && name != f.column.name {
		f.valueAlias = name
	}
	if name := f.spell(f.column.sql).sql; lowerCaseName.MatchString(name) && name != f.valueAlias {
		f.keyAlias = name
	}
}

// freeAlias returns a name for an added column that neither the row nor the SQL has.
func (l *leaf) freeAlias(name string) string {
	isInSQL := slices.ContainsFunc(l.query.Copied, func(arg ast.Node) bool {
		e, _ := arg.(ast.Expr)
		text, _ := stringValue(l.site.Index, e)
		return strings.Contains(strings.ToLower(text), name)
	})
	if isInSQL || l.row != nil && l.row.Column(name) != nil {
		return l.freeAlias(name + "_")
	}
	return name
}

// plainRows reads rows that hold their key.
func (f *fetcher) plainRows() string {
	w, rows, value := f.w, f.w.Name("rows"), ""
	var query string
	if f.generic != nil {
		start := fmt.Sprintf("%sG[%s](%s)", w.Import(gormPath), w.Type(f.generic), w.Text(f.handle))
		find := ormfix.Join(start, append(f.calls(nil), ormfix.Call("Find", w.Text(f.finish.Args[0])))...)
		query = fmt.Sprintf("%s, %s := %s\nif %[2]s != nil {\n%[4]s}\n", rows, w.Err, find, w.Fail)
	} else {
		query = fmt.Sprintf("var %s []%s\n%s", rows, w.Type(w.RowType), w.Check(f.send(f.calls(nil))))
	}
	if f.list {
		value = w.Row
	}
	key := bykeys.KeyOf(w.Row+f.keyField.Path, f.keyField.Var.Type(), f.keyType, w.KeyType())
	return fmt.Sprintf("%s%sfor _, %s := range %s {\n%s}\n", f.setup, query, w.Row, rows, w.Keep(key, value))
}

// keyedRows reads each row, column or total into a struct that also has its key.
func (f *fetcher) keyedRows() string {
	w, keyed := f.w, f.w.Name("record")
	key, keyTag := edit.Exported(f.keyAlias), f.tagFor(f.keyAlias)
	if added := f.addedField; added != nil {
		if key, keyTag = added.Var.Name(), ""; added.IsNamedByTag() {
			keyTag = columnTag(added.Column)
		}
	}
	name := edit.Exported(f.valueAlias)
	field, value, body := name+" "+w.Type(f.element)+f.tagFor(f.valueAlias), keyed+"."+name, ""
	switch {
	case f.row != nil:
		field, value = "Row "+w.Type(f.element)+" `gorm:\"embedded\"`", keyed+".Row"
	case f.failsOnNull(): // as a field, it would take NULL for zero
		body = fmt.Sprintf("if %s == nil {\n%s}\n", value, f.fail(fmt.Sprintf("%sNew(%q)", w.Import("errors"), cmp.Or(f.parsedItems[0].Column.Name, "a value")+" is NULL")))
		field, value = name+" *"+w.Type(f.element)+f.tagFor(f.valueAlias), "*"+value
	}
	if w.RowType != nil && model.Deref(w.RowType) != w.RowType {
		value = strings.TrimPrefix("&"+value, "&*")
	}
	if f.query.Shape == bykeys.One {
		w.Scanned()
		body, value = body+w.Row+" := "+value+"\n", ""
	}
	var calls []string
	if f.generic != nil {
		calls = append(calls, ormfix.Call("WithContext", w.Text(f.finish.Args[0])))
	}
	if f.model != nil && !f.has("Model") { // the destination no longer tells
		calls = append(calls, "Model(&"+w.Type(f.written)+"{})")
	}
	query := f.send(append(calls, f.calls(f.selection())...))
	list := "[]struct"
	if f.row != nil || strings.HasPrefix(value, "&") { // an address in it is kept
		list = "[]*struct"
	}
	return fmt.Sprintf("%svar %s %s {\n%s %s%s\n%s\n}\n%sfor _, %s := range %[2]s {\n%[10]s%[11]s}\n",
		f.setup, w.Name("rows"), list, key, w.KeyType(), keyTag, field, w.Check(query), keyed, body, w.Keep(keyed+"."+key, value))
}

// tagFor gives none where GORM finds the field by its name.
func (f *fetcher) tagFor(column string) string {
	if !f.isJinzhu && !f.site.Naming().MayBeCustom && model.SnakeCase(edit.Exported(column)) == column {
		return ""
	}
	return columnTag(column)
}

func columnTag(name string) string { return " `gorm:\"column:" + name + "\"`" }

// failsOnNull reports whether a lone column may be NULL, which its destination cannot hold.
func (l *leaf) failsOnNull() bool {
	isPrimary := l.model != nil && !l.hasJoins() && l.model.PrimaryKey() != nil && l.parsedItems[0].Column.Name == l.model.PrimaryKey().Column
	return !l.aggregate && !isPrimary && !isNullable(l.element) && !plan.IsUUID(l.element)
}

func (f *fetcher) fail(err string) string {
	if f.w.Fail == "return nil, "+f.w.Err+"\n" {
		return "return nil, " + err + "\n"
	}
	return f.w.Err + " := " + err + "\n" + f.w.Fail
}

// send spells the error of a chain that fills the rows. Only Find runs the query callbacks and the hooks.
func (f *fetcher) send(calls []string) string {
	finisher, err := "Find", ".Error"
	if f.scans() || f.isJinzhu && f.aggregate {
		finisher = "Scan"
	}
	if f.association != nil {
		calls, err = append(calls, ormfix.Call("Association", f.w.Text(f.first("Association").Args[0]))), ""
	}
	calls[0], finisher = f.w.Text(f.handle)+"."+calls[0], finisher+"(&"+f.w.Name("rows")+")"
	if f.stored != nil && len(f.stored.Optional) > 0 {
		return f.withOptional(ormfix.Join(calls[0], calls[1:]...)) + "." + finisher + err
	}
	return ormfix.Join(calls[0], append(calls[1:], finisher)...) + err
}

// calls spells the steps for the chunk. Those of selection, if any, take the place of Select.
func (f *fetcher) calls(selection []string) (calls []string) {
	for _, s := range f.steps {
		switch {
		case s.is("Limit", "Association"), s.is("Select") && selection != nil, s.is("Order") && f.aggregate:
		case s.is("Model") && f.association != nil:
			calls = append(calls, "Model(&"+f.parents()+")")
		case f.isReplacedModel(s):
			calls = append(calls, "Model(&"+f.w.Type(f.written)+"{})")
		default:
			calls = append(calls, f.repeat(s.name.Name, s.CallExpr, s.Args))
		}
	}
	if len(f.inline) > 0 {
		calls = append(calls, f.repeat("Where", f.finish, f.inline))
	}
	if f.example != nil && f.example.Preset != nil {
		calls = append(calls, f.spell(f.column.sql).in(f.w.Chunk).call("Where"))
	}
	if f.example != nil && len(f.example.Others) > 0 {
		calls = append(calls, ormfix.Call("Where", f.example.WithoutKey(f.w.Fix)))
	}
	if f.finisher.is("First", "Last") && !f.isUnique() && f.raw == nil {
		calls = append(calls, ormfix.Call("Order", f.primaryOrder()))
	}
	return append(calls, selection...)
}

func (f *fetcher) primaryOrder() string {
	suffix, field := "", ""
	if f.finisher.is("Last") {
		suffix, field = " DESC", ", Desc: true"
	}
	if f.isJinzhu || f.primaryColumn() != (primaryKey{}) && f.keyField != nil {
		return edit.Quote(f.model.PrimaryKey().Column + suffix)
	}
	return fmt.Sprintf("%[1]sOrderByColumn{Column: %[1]sPrimaryColumn%s}", f.w.Import(clausePath), field)
}

// parents declares the models from which Association takes its keys. It skips a zero key, for one parent as for many.
func (f *fetcher) parents() string {
	w, own := f.w, f.association.OwnKey
	parents, i := w.Name("parents"), w.Name("i")
	key := w.Chunk + "[" + i + "]"
	if model.Deref(own.Var.Type()) != own.Var.Type() {
		key = "&" + key
	}
	f.setup += fmt.Sprintf("%[1]s := make([]%[2]s, len(%[3]s))\nfor %[4]s := range %[3]s {\n%[1]s[%[4]s]%[5]s = %[6]s\n}\n",
		parents, w.Type(f.written), w.Chunk, i, own.Path, key)
	return parents
}

func (f *fetcher) repeat(method string, source *ast.CallExpr, args []ast.Expr) string {
	isKeyTest := source == f.keyCall && slices.ContainsFunc(args, func(arg ast.Expr) bool { return plan.Encloses(arg, f.key) })
	if isKeyTest && f.keyText == "" && f.column.sql != (primaryKey{}) { // GORM takes a list for primary keys
		return f.spell(f.column.sql).in(f.w.Chunk).call(method)
	}
	var code []string
	if source == f.keyCall && f.keyText != "" {
		code, args = []string{edit.Quote(f.conditionText())}, args[min(1, len(args)-1):]
	}
	for _, arg := range args {
		if arg == f.key {
			code = append(code, f.w.Chunk)
		} else {
			code = append(code, f.w.Text(arg))
		}
	}
	return ormfix.Call(method, code...)
}

var aliasClause = regexp.MustCompile("(?i)^\\s*(as\\b\\s*)?(\"[^\"]*\"|`[^`]*`|'[^']*'|\\S+)")

// conditionText also adds the key to the select list of a whole statement. MySQL takes a bare * only in first place.
func (f *fetcher) conditionText() string {
	if f.raw == nil || f.keyField != nil {
		return f.keyText
	}
	first, text, column := f.raw.Items[0], f.keyText, f.spell(f.column.sql).sql
	key := column + " AS " + f.keyAlias
	head, tail := text[:first.Start]+key+", "+text[first.Start:first.End], text[first.End:]
	switch {
	case first.Star:
		head = text[:first.End] + ", " + key
	case f.row == nil:
		if head += " AS " + f.valueAlias; first.Alias != "" {
			tail = aliasClause.ReplaceAllString(tail, "")
		}
	}
	if f.aggregate {
		tail += " GROUP BY " + column
	}
	return head + tail
}

func (f *fetcher) spell(part sqlPart) fragment { return part.spell(f.w.Fix, f.w.Text(f.handle)) }

// selection spells the calls that select the key beside what the original does, and group by it.
func (f *fetcher) selection() []string {
	if f.raw != nil || f.addedField != nil {
		return nil
	}
	key := f.spell(f.column.sql)
	if f.aggregate && len(key.args) > 0 {
		f.setup, key.args = f.setup+f.w.Name("column")+" := "+key.args[0]+"\n", []string{f.w.Name("column")}
	}
	list := f.selected().then(", ", key.as(f.keyAlias))
	if f.row == nil {
		list = key.as(f.keyAlias).then(", ", f.selected())
	}
	calls := []string{list.call("Select")}
	if !f.aggregate {
		return calls
	}
	// Group quotes a lone name, which then is no longer folded to lower case.
	if len(key.args) == 0 && (f.isJinzhu || identifier.MatchString(key.sql) && key.sql == strings.ToLower(key.sql)) {
		return append(calls, key.call("Group"))
	}
	if len(key.args) == 0 {
		key = clauseValue(f.w.Fix, fmt.Sprintf("Column{Name: %q, Raw: true}", key.sql))
	}
	return append(calls, fmt.Sprintf("Clauses(%[1]sGroupBy{Columns: []%[1]sColumn{%s}})", f.w.Import(clausePath), strings.TrimPrefix(key.args[0], f.w.Import(clausePath)+"Column")))
}

// selected returns the original's select list.
func (f *fetcher) selected() fragment {
	switch {
	case f.row == nil:
		return f.spell(f.items[0]).as(f.valueAlias)
	case len(f.items) > 0:
		list := f.spell(f.items[0])
		for _, item := range f.items[1:] {
			list = list.then(", ", f.spell(item))
		}
		return list
	case len(f.joins) == 0:
		return fragment{sql: "*"}
	case f.table != nil && f.table.ref != "":
		return fragment{sql: f.table.ref + ".*"}
	}
	return clauseValue(f.w.Fix, "Table{Name: "+f.w.Import(clausePath)+"CurrentTable}").then(".*")
}
