package xormfix

import (
	"cmp"
	"fmt"
	"regexp"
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
	if q.dest == nil {
		return loader{q, w}.totals()
	}
	return loader{q, w}.rows()
}

func tag(column string) string { return "`xorm:\"'" + column + "'\"`" }

// keyColumn spells the key's column. If no tag names the primary key's, only the engine's mapper knows it.
func (l loader) keyColumn() string {
	if l.test != nil {
		return l.w.Quote(l.test.Column)
	}
	pk := l.model.PrimaryKey()
	if l.model.IsNamed(pk) {
		return l.w.Quote(pk.Column)
	}
	return l.w.Param(l.handle) + l.engine() + "GetColumnMapper().Obj2Table(" + l.w.Quote(pk.Var.Name()) + ")"
}

// withKey spells a piece of SQL that has the key's column between two others.
func (l loader) withKey(before, after string) string {
	if l.test != nil {
		return l.w.Quote(before + l.test.Column + after)
	}
	code := l.w.Quote(before+"`") + "+" + l.keyColumn() + "+" + l.w.Quote("`"+after)
	return strings.ReplaceAll(code, `"+"`, "")
}

// calls repeats the chain, with the test for one key made a test for the chunk.
func (l loader) calls() []string {
	var calls []string
	for _, link := range l.links {
		switch {
		case link.Name == "Limit" || link.Name == "Select": // the batch needs no limit, and has its own selection
		case link.Name == "ID":
			calls = append(calls, ormfix.Call("In", l.keyColumn(), "$chunk"))
		case l.test != nil && l.test.Link.CallExpr == link.CallExpr:
			calls = append(calls, ormfix.Call("In", l.keyColumn(), "$chunk"))
			if rest := withoutKey(l.test); rest != "" {
				args := l.w.Args(slices.Delete(slices.Clone(link.Args[1:]), l.test.Arg, l.test.Arg+1), nil)
				calls = append(calls, ormfix.Call("Where", append([]string{l.w.Quote(rest)}, args...)...))
			}
		default:
			calls = append(calls, l.w.Link(link, nil))
		}
	}
	return calls
}

var leadingAnd, trailingAnd = regexp.MustCompile(`(?i)^\s*and\b\s*`), regexp.MustCompile(`(?i)\s*\band\s*$`)

// withoutKey returns the other terms of the key's condition.
func withoutKey(test *ormfix.KeyTest) string {
	rest := test.Before + leadingAnd.ReplaceAllString(test.After, "")
	rest = strings.TrimSpace(trailingAnd.ReplaceAllString(rest, ""))
	if _, err := ormfix.Where.Parse(rest); rest != "" && err != nil {
		return test.Before + "1 = 1" + test.After // the term cannot be cut out, as when only a comment is left
	}
	return rest
}

func (l loader) find(calls ...[]string) string {
	all := append(slices.Concat(calls...), "Find(&$rows)")
	return "$err = " + ormfix.Join(l.w.Param(l.handle)+"."+all[0], all[1:]...)
}

func (l loader) rows() ormfix.Code {
	row := l.w.Type(l.dest.Row)
	wrapper := fmt.Sprintf("struct {\nRow %s `xorm:\"extends\"`\nBatchKey %s %s\n}", row, l.w.Key(), tag(ormfix.KeyAlias))
	var c ormfix.Code
	if l.dest.Many {
		c = l.w.RowCode(l.dest, wrapper, "Row", "", "")
	} else {
		c = l.w.RowCode(l.dest, wrapper, "Row", "return false, nil", "true")
		c.Result, c.Zero = "bool", "false"
	}
	var table, selection []string
	if l.dest.Field == nil {
		l.w.Need("new")
		table, selection = []string{"Table(new(" + row + "))"}, []string{"Select(" + l.withKey(cmp.Or(l.selection, "*")+", ", " AS "+ormfix.KeyAlias) + ")"}
	}
	c.Fetch = l.find(table, l.calls(), selection, l.lastSortKey())
	return c
}

// lastSortKey ends the order with an id that counts up, if the query shows that the table has one
// and its column is known.
func (l loader) lastSortKey() []string {
	pk := l.model.PrimaryKey()
	if pk == nil || l.dest.Unique || ormfix.KindOf(pk.Var.Type()) != ormfix.Integer {
		return nil
	}
	if l.joins || l.selection != "" || !l.fills(pk) {
		return nil
	}
	if !l.model.IsNamed(pk) && (pk.Var.Name() != "Id" || !l.mapsToSnakeCase()) {
		return nil
	}
	for _, link := range l.links {
		for _, arg := range link.Args {
			text, _ := ormfix.String(l.Index, arg)
			if column, _, _ := strings.Cut(text, " "); column == pk.Column && slices.Contains([]string{"Asc", "Desc", "OrderBy"}, link.Name) {
				return nil
			}
		}
	}
	return []string{"Asc(" + l.w.Quote(pk.Column) + ")"}
}

// mapsToSnakeCase reports whether the engine's mapper turned a field such as OwnerId into the key's
// column owner_id. Every mapper that does so turns Id into id.
func (l loader) mapsToSnakeCase() bool {
	field := l.keyField()
	if field == nil || l.model.IsNamed(field) {
		return false
	}
	return strings.Contains(l.test.Name, "_") && !strings.Contains(field.Var.Name(), "_")
}

func (l loader) totals() ormfix.Code {
	number, total := "int64", "COUNT(*)"
	if l.summed != "" {
		column := strings.ReplaceAll(strings.ReplaceAll(l.summed, "`", ""), ".", "`.`")
		total = "COALESCE(SUM(`" + column + "`), 0)"
	}
	if l.finisher.Name == "Sum" {
		number = "float64"
	}
	var table []string
	if l.bean != nil {
		table = []string{"Table(" + l.w.Param(l.bean) + ")"}
	}
	c := l.w.TotalCode(number, tag)
	c.Fetch = l.find(table, l.calls(), []string{
		"Select(" + l.withKey("", " AS "+ormfix.KeyAlias+", "+total+" AS "+ormfix.TotalAlias) + ")", "GroupBy(" + l.withKey("", "") + ")",
	})
	if l.finisher.Name == "Exist" {
		return l.w.AsExists(c)
	}
	return c
}
