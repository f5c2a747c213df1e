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

var leadingAnd, trailingAnd = regexp.MustCompile(`(?i)^\s*and\b\s*`), regexp.MustCompile(`(?i)\s*\band\s*$`)

// calls repeats the chain, with the test for one key made a test for the chunk.
func (l loader) calls() []string {
	var calls []string
	for _, link := range l.links {
		isTest := l.test != nil && l.test.Link.CallExpr == link.CallExpr
		if !isTest && link.Name != "ID" {
			calls = append(calls, l.w.Link(link, nil))
			continue
		}
		if calls = append(calls, ormfix.Call("In", l.keyColumn(), "$chunk")); !isTest {
			continue
		}
		rest := l.test.Before + leadingAnd.ReplaceAllString(l.test.After, "")
		if rest = strings.TrimSpace(trailingAnd.ReplaceAllString(rest, "")); rest != "" {
			args := l.w.Args(slices.Delete(slices.Clone(link.Args[1:]), l.test.Arg, l.test.Arg+1), nil)
			calls = append(calls, ormfix.Call("Where", append([]string{l.w.Quote(rest)}, args...)...))
		}
	}
	return calls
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

// lastSortKey ends the order with an id that counts up, if its column is known and is not there yet.
func (l loader) lastSortKey() []string {
	pk := l.model.PrimaryKey()
	if pk == nil || l.dest.Unique || l.joins || l.selection != "" || ormfix.KindOf(pk.Var.Type()) != ormfix.Integer {
		return nil
	}
	// Every mapper that gives a column such as owner_id turns Id into id.
	if !l.model.IsNamed(pk) && (pk.Var.Name() != "Id" || l.test == nil || !strings.Contains(l.test.Name, "_")) {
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
		"Select(" + l.withKey("", " AS "+ormfix.KeyAlias+", "+total+" AS total") + ")", "GroupBy(" + l.withKey("", "") + ")",
	})
	if l.finisher.Name == "Exist" {
		return l.w.AsExists(c)
	}
	return c
}
