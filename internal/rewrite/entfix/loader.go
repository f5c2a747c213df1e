package entfix

import (
	"fmt"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
)

// A loader spells the batch for a query.
type loader struct {
	*query
	w *ormfix.Writer
}

func (q *query) spell(w *ormfix.Writer) ormfix.Code {
	l := loader{q, w}
	var c ormfix.Code
	switch {
	case q.field == nil && !q.countsByColumn():
		c = l.throughEdge()
	case q.returnsEntities():
		c = l.byField()
	default:
		c = l.grouped()
	}
	l.answer(&c)
	return c
}

func (l loader) ent() string { return l.w.Import(l.entity.Obj().Pkg().Path()) }

func (l loader) of(e entity) string { return l.w.Import(e.path()) }

func (l loader) ctx() string { return l.w.Param(l.finisher.Args[0]) }

func (l loader) newQuery(e entity) string {
	if isRoot(l.Info.TypeOf(l.handle), e) {
		return l.w.Param(l.handle) + "." + e.name() + ".Query()"
	}
	return l.w.Param(l.handle) + ".Query()"
}

// where spells the call that holds the filters, after a test of the keys if there is one.
func (l loader) where(first ...string) []string {
	if predicates := slices.Concat(first, l.w.Args(l.filters, nil)); len(predicates) > 0 {
		return []string{ormfix.Call("Where", predicates...)}
	}
	return nil
}

// whereKeys selects the rows whose field holds a key of the chunk.
func (l loader) whereKeys() []string {
	if l.owner != nil {
		return l.where(fmt.Sprintf("%sHas%sWith(%sIDIn($chunk...))", l.of(l.entity), l.owner.name, l.of(l.owner.to)))
	}
	if l.field == nil {
		return l.where(ormfix.Call(l.w.Import(sqlPath)+"FieldIn", l.column(), "$chunk..."))
	}
	return l.where(l.of(l.entity) + l.field.Name() + "In($chunk...)")
}

func (l loader) sortsByID() bool {
	keys, _ := l.sortKeys()
	return slices.ContainsFunc(keys, func(key sortKey) bool { return key.field == l.entity.field("ID") })
}

// orderBy ends the order with an id that counts up, which is how rows mostly came when it was left open.
func (l loader) orderBy() []string {
	terms := l.w.Args(l.order, nil)
	matters := !l.isUnique() && l.verb != "Only" && ormfix.KindOf(l.entity.field("ID").Type()) == ormfix.Integer
	// The package of the entity may have been imported only for the predicate that an edge stands for.
	if (matters || l.owner != nil && l.field == nil) && !l.sortsByID() {
		terms = append(terms, l.ent()+"Asc("+l.of(l.entity)+"FieldID)")
	}
	if len(terms) == 0 {
		return nil
	}
	return []string{ormfix.Call("Order", terms...)}
}

// keepsAll reports whether the map holds a list for each key.
func (l loader) keepsAll() bool { return l.verb == "All" || l.verb == "Only" && !l.isUnique() }

func (l loader) byField() ormfix.Code {
	row := l.w.Type(l.entity.pointer())
	key := l.w.KeyOf("$row."+l.field.Name(), l.field.Type())
	c := ormfix.Code{Row: row, Value: row, Store: ormfix.StoreFirst(key, "$row", l.isUnique() || l.ranks())}
	if l.keepsAll() {
		c.Value, c.Store = "[]"+row, ormfix.StoreAll(key, "$row")
	}
	calls := l.whereKeys()
	if l.ranks() {
		c.Before, c.KeyUses = l.ranking(), 2
		calls = append(calls, "Where($first)")
	}
	c.Fetch = "$rows, $err = " + ormfix.Join(l.newQuery(l.entity), slices.Concat(calls, l.orderBy(), []string{"All(" + l.ctx() + ")"})...)
	if l.verb == "Only" && !l.isUnique() && l.RereadsMiss {
		distinct := append(l.whereKeys(), "Unique(true)", "Select("+l.column()+")", "Count("+l.ctx()+")")
		c.After = "var $values int\n$values, $err = " + ormfix.Join(l.newQuery(l.entity), distinct...) + "\nif $err != nil {\nbreak\n}\n" +
			"if $values < len($rows) {\ncontinue // some rows share a key, perhaps spelled differently\n}"
	}
	return c
}

// column spells the constant that names the key's column.
func (l loader) column() string {
	if l.field == nil {
		return l.of(l.edge.from) + l.edge.name + "Column"
	}
	return l.of(l.entity) + "Field" + l.field.Name()
}

func (l loader) columnName() string {
	if l.field == nil {
		_, name := l.edge.storage()
		return name
	}
	return l.entity.constant("Field" + l.field.Name())
}

// ranking spells a predicate that keeps the first rows of each key, among those selected so far.
func (l loader) ranking() string {
	sql, id := l.w.Import(sqlPath), l.of(l.entity)+"FieldID"
	keys, _ := l.sortKeys()
	var terms []string
	for _, key := range keys {
		term := "$s.C(" + l.of(l.entity) + "Field" + key.field.Name() + ")"
		if key.descending {
			term = sql + "Desc(" + term + ")"
		}
		terms = append(terms, term)
	}
	if !l.sortsByID() {
		terms = append(terms, "$s.C("+id+")")
	}
	limit := "1"
	if l.limit != nil {
		limit = l.w.Param(l.limit)
	}
	return fmt.Sprintf(`$first := func($s *%[1]sSelector) {
$position := %[1]sRowNumber().PartitionBy($s.C(%[2]s)).OrderBy(%[3]s)
$ranked := $s.Clone().Select($s.C(%[4]s)).AppendSelectExprAs($position, %[6]q).As("ranked")
$s.Where(%[1]sIn($s.C(%[4]s), %[1]sSelect(%[4]s).From($ranked).Where(%[1]sLTE(%[6]q, %[5]s))))
}`, sql, l.column(), strings.Join(terms, ", "), id, limit, ormfix.PositionAlias)
}

func (l loader) grouped() ormfix.Code {
	c := ormfix.Code{Value: "int", Store: "$found[$row.Key] = $row.Value"}
	aggregate, value := l.ent()+"Count()", "int"
	if l.aggregate != nil {
		c.Value, c.Store = strings.ToLower(l.verb), "if $row.Value != nil {\n$found[$row.Key] = *$row.Value\n}"
		aggregate, value = l.w.Param(l.aggregate), "*"+c.Value
	}
	aggregate = ormfix.Call(l.ent()+"As", aggregate, l.w.Quote(ormfix.TotalAlias))
	c.Row = fmt.Sprintf("struct {\nKey %s `sql:%s`\nValue %s `sql:%q`\n}", l.w.Key(), l.w.Quote(l.columnName()), value, ormfix.TotalAlias)
	calls := append(l.whereKeys(), "GroupBy("+l.column()+")", "Aggregate("+aggregate+")", "Scan("+l.ctx()+", &$rows)")
	c.Fetch = "$err = " + ormfix.Join(l.newQuery(l.entity), calls...)
	return c
}

// throughEdge loads the parents again with the edge, so that the caller's parents stay as they are.
func (l loader) throughEdge() ormfix.Code {
	e, row := l.edge, l.w.Type(l.entity.pointer())
	loaded := "$row.Edges." + e.name
	c := ormfix.Code{Row: l.w.Type(e.from.pointer()), Value: row}
	options, value := append(l.where(), l.orderBy()...), loaded
	switch {
	case !l.returnsEntities():
		c.Value, value, options = "int", "1", l.where()
		if e.many {
			value = "len(" + loaded + ")"
		}
		if table, _ := e.storage(); table != "" && e.foreignKey(e.to) == nil || l.owner != nil {
			options = append(options, "Select("+l.of(l.entity)+"FieldID)")
		}
	case l.keepsAll() && e.many:
		c.Value = "[]" + row
	case l.keepsAll():
		c.Value, value = "[]"+row, "[]"+row+"{"+loaded+"}"
	case e.many:
		value += "[0]"
	}
	c.Store = "$found[$row.ID] = " + value
	if !e.many {
		c.Store = "if " + loaded + " != nil {\n" + c.Store + "\n}"
	} else if l.verb == "First" {
		c.Store = "if len(" + loaded + ") > 0 {\n" + c.Store + "\n}"
	}
	with := "With" + e.name + "()"
	if len(options) > 0 {
		with = fmt.Sprintf("With%s(func($q *%s%sQuery) {\n%s\n})", e.name, l.ent(), l.entity.name(), ormfix.Join("$q."+options[0], options[1:]...))
	}
	c.Fetch = "$rows, $err = " + ormfix.Join(l.newQuery(e.from), "Where("+l.of(e.from)+"IDIn($chunk...))", with, "All("+l.ctx()+")")
	return c
}

// original spells the query for one key. One that started at an entity starts at its id.
func (l loader) original() string {
	if l.KeyField == nil {
		return l.w.Spell(l.Call, nil)
	}
	calls := []string{"Where(" + l.of(l.edge.from) + "ID($id))", "Query" + l.edge.name + "()"}
	for _, link := range ormfix.Chain(l.Index, l.Call)[1:] {
		calls = append(calls, l.w.Link(link, nil))
	}
	return ormfix.Join(l.newQuery(l.edge.from), calls...)
}

func (l loader) answer(c *ormfix.Code) {
	c.Original, c.Entry = l.original, "total"
	if l.keepsAll() {
		c.Entry = "rows"
	} else if l.returnsEntities() {
		c.Entry = "row"
	}
	switch l.verb {
	case "Count":
		c.Result, c.Zero, c.Answer = "int", "0", l.w.Return("$entry")
	case "Exist":
		c.Result, c.Zero, c.Answer = "bool", "false", l.w.Return("$entry > 0")
	case "All":
		c.Result, c.Zero = c.Value, "nil"
		c.Answer = l.w.Return("append(" + c.Value + "{}, $entry...)")
		if l.copies {
			c.Answer = fmt.Sprintf("$result := make(%s, len($entry))\nfor $i, $row := range $entry {\n$clone := *$row\n%s$result[$i] = &$clone\n}\n%s",
				c.Value, l.shares.Code("$clone", ormfix.Variable), l.w.Return("$result"))
		}
	case "First", "Only":
		c.Result, c.Zero = l.w.Type(l.entity.pointer()), "nil"
		l.answerOne(c)
	default:
		c.Result, c.Zero, c.Rereads = c.Value, "0", true
		c.Answer = "if !$ok {\n" + ormfix.Reread("ent says what becomes of NULL", l.original()) + "\n}\n" + l.w.Return("$entry")
	}
}

func (l loader) answerOne(c *ormfix.Code) {
	missing, why := "", "only ent can make its error"
	switch {
	case l.RereadsMiss:
		why = "the database may still match the key"
	case l.Panics && l.verb == "First":
		missing = "return nil"
	case l.onlyTestsMiss():
		missing = "return nil, &" + l.ent() + "NotFoundError{}"
	case !l.missEndsLoop():
		c.Last, missing = "var $notFound error\n", l.sharedMiss()
	}
	c.Rereads = missing == ""
	row := "$entry"
	if l.keepsAll() {
		l.w.Need("delete", "bool")
		row = "$entry[0]"
		note := ""
		if !c.Rereads {
			c.Last, note = c.Last+"$several := map["+l.w.Key()+"]bool{}\n", "$several[$id] = len($rows) > 1\n"
			missing = "if $several[$id] {\n" + ormfix.Reread(why, l.original()) + "\n}\n" + missing
		}
		c.Last += "for $id, $rows := range $found {\nif len($rows) != 1 {\n" + note + "delete($found, $id)\n}\n}"
	}
	if c.Rereads {
		missing = ormfix.Reread(why, l.original())
	}
	c.Answer = "if !$ok {\n" + missing + "\n}\n"
	if l.copies {
		c.Answer, row = c.Answer+"$clone := *"+row+"\n"+l.shares.Code("$clone", ormfix.Variable), "&$clone"
	}
	c.Answer += l.w.Return(row)
}

// sharedMiss spells the answer for a missing row in a loop that goes on. All keys have the same error,
// so only the first needs a query.
func (l loader) sharedMiss() string {
	return fmt.Sprintf(`if $notFound == nil {
// Read once: only ent can make its error.
$late, $cause := %s
if !%sIsNotFound($cause) {
return $late, $cause
}
$notFound = $cause
}
return nil, $notFound`, l.original(), l.ent())
}
