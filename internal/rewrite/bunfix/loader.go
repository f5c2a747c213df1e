package bunfix

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
)

// A loader spells the batch for a query.
type loader struct {
	*query
	w *ormfix.Writer
}

func (q *query) spell(w *ormfix.Writer) ormfix.Code {
	if q.dest == nil {
		return loader{q, w}.totals()
	}
	return loader{q, w}.rows()
}

func tag(column string) string { return "`bun:\"" + column + "\"`" }

func (l loader) newSelect() string { return l.w.Param(l.start.Receiver) + ".NewSelect()" }

func (l loader) scan(dest ...string) string {
	return ormfix.Call("Scan", append([]string{l.w.Param(l.finisher.Args[0])}, dest...)...)
}

func (l loader) nilModel() []string {
	if l.model == nil {
		return nil
	}
	return []string{"Model((*" + l.w.Type(l.model.Type) + ")(nil))"}
}

func (l loader) keyColumn() string {
	if l.byPK {
		return "?TablePKs"
	}
	return l.test.Column
}

// from spells the tables and conditions, with the test for one key made a test for the chunk.
func (l loader) from() []string {
	keys := l.w.Import(bunPath) + "In($chunk)"
	if l.start.Func.Pkg().Scope().Lookup("List") != nil { // In is deprecated where there is List
		keys = l.w.Import(bunPath) + "List($chunk)"
	}
	var calls []string
	if l.byPK {
		calls = append(calls, `Where("?TablePKs IN (?)", `+keys+")")
	}
	for _, link := range l.sources {
		var replaced map[ast.Expr]string
		if t := l.test; t != nil && t.Link.CallExpr == link.CallExpr {
			replaced = map[ast.Expr]string{link.Args[0]: l.w.Quote(t.Before + t.Column + " IN (?)" + t.After), l.Key: keys}
		}
		calls = append(calls, l.w.Link(link, replaced))
	}
	return calls
}

func (l loader) repeat(links []ormfix.Link) []string {
	var calls []string
	for _, link := range links {
		calls = append(calls, l.w.Link(link, nil))
	}
	return calls
}

func (l loader) totals() ormfix.Code {
	number := "int"
	switch l.finisher.Name {
	case "Scan":
		number = l.w.Type(model.Deref(l.Info.TypeOf(l.Dest)))
	case "Count":
		number = l.w.Type(l.finisher.Func.Signature().Results().At(0).Type())
	}
	c := l.w.TotalCode(number, tag)
	columns := fmt.Sprintf("%s AS %s, %s AS %s", l.keyColumn(), ormfix.KeyAlias, cmp.Or(l.total, "COUNT(*)"), ormfix.TotalAlias)
	c.Fetch = "$err = " + ormfix.Join(l.newSelect(), slices.Concat(l.nilModel(), []string{"ColumnExpr(" + l.w.Quote(columns) + ")"},
		l.from(), []string{"GroupExpr(" + l.w.Quote(l.keyColumn()) + ")", l.scan("&$rows")})...)
	switch l.finisher.Name {
	case "Scan":
		c.Result, c.Zero, c.Answer = "", "", "*$dest = $entry\nreturn nil"
	case "Exists":
		return l.w.AsExists(c)
	}
	return c
}

func (l loader) rows() ormfix.Code {
	// Without extend, bun looks for the keys of the model's relations under the wrapper's name, and panics.
	wrapper := fmt.Sprintf("struct {\n%s %s\nBatchKey %s %s\n}", l.w.Type(l.model.Type), tag(",extend"), l.w.Key(), tag(ormfix.KeyAlias))
	missing, kind := "", ormfix.KindOf(l.KeyType())
	if !l.dest.Many && !l.RereadsMiss {
		missing = "return " + l.w.Import("database/sql") + "ErrNoRows"
	}
	c := l.w.RowCode(l.dest, wrapper, l.model.Name, missing, "")
	if _, basic := l.KeyType().Underlying().(*types.Basic); l.byPK && basic && l.model.SendsZeroAsNull(l.model.PrimaryKey()) {
		zero := map[bool]string{true: `""`, false: "0"}[kind == ormfix.Text]
		l.w.Need("delete")
		c.Last = "delete($found, " + zero + ") // WherePK sends a zero key as NULL"
	}

	head, scan := []string{"Model(&$rows)"}, l.scan()
	if l.dest.Field == nil {
		columns := l.keyColumn() + " AS " + ormfix.KeyAlias
		if len(l.columns) == 0 {
			columns = "?TableColumns, " + columns
		}
		head, scan = slices.Concat(l.nilModel(), l.repeat(l.columns), []string{"ColumnExpr(" + l.w.Quote(columns) + ")"}), l.scan("&$rows")
	}
	from := l.from()
	if l.ranks() {
		c.Before = "$ranked := " + ormfix.Join(l.newSelect(), slices.Concat(l.nilModel(), []string{l.position()}, from)...)
		from = l.repeat(slices.DeleteFunc(slices.Clone(l.sources), func(link ormfix.Link) bool { return link.Name == "Where" }))
		from = append(from, `Where("?TablePKs IN (SELECT ?PKs FROM (?) AS ranked WHERE `+ormfix.PositionAlias+` <= ?)", $ranked, `+l.w.Param(l.limit)+")")
	}
	c.Fetch = "$err = " + ormfix.Join(l.newSelect(), slices.Concat(head, from, l.repeat(l.order), l.lastSortKey(), []string{scan})...)
	return c
}

// lastSortKey ends the order with an id that counts up, if the query shows that the table has one.
func (l loader) lastSortKey() []string {
	pk := l.model.PrimaryKey()
	if pk == nil || l.dest.Unique || !l.selects(pk) || ormfix.KindOf(pk.Var.Type()) != ormfix.Integer {
		return nil
	}
	for _, link := range l.order {
		if slices.ContainsFunc(link.Args, func(arg ast.Expr) bool { return l.names(arg, pk) }) {
			return nil
		}
	}
	return []string{`OrderExpr("?TablePKs")`}
}

// position spells the columns that number the rows of each key.
func (l loader) position() string {
	var terms, args []string
	for _, link := range l.order {
		for _, arg := range link.Args {
			text, _ := ormfix.String(l.Index, arg)
			if column, direction, _ := strings.Cut(text, " "); link.Name == "Order" { // which quotes the column
				text, args = strings.TrimSpace("? "+direction), append(args, l.w.Import(bunPath)+"Ident("+l.w.Quote(column)+")")
			}
			terms = append(terms, text)
		}
	}
	window := fmt.Sprintf("PARTITION BY %s ORDER BY %s", l.keyColumn(), strings.Join(append(terms, "?TablePKs"), ", "))
	return ormfix.Call("ColumnExpr", append([]string{l.w.Quote("?TablePKs, ROW_NUMBER() OVER (" + window + ") AS " + ormfix.PositionAlias)}, args...)...)
}
