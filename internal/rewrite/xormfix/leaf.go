package xormfix

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// Leaf implements bykeys.Leaf.
func Leaf(site *plan.Site) (*bykeys.Query, *guard.Refusal) {
	if !ormfix.IsRead(catalog.Xorm, site.Index, site.Call) {
		return nil, nil
	}
	q, refusal := parse(site)
	if refusal != nil {
		return nil, refusal
	}
	q.Copy(q.handle, append(slices.Clip(q.links), q.finisher))
	if q.example != nil {
		q.example.Describe(site, q.Query)
	}
	if q.Noun = "Row"; q.model != nil {
		q.Noun = q.model.Name
	}
	if q.test != nil {
		q.Column = edit.Exported(q.test.Name)
	} else {
		q.Column = edit.Exported(q.keyField().Column)
	}
	if q.Dest == nil {
		q.Noun += strings.TrimSuffix(q.finisher.Name, "Int")
		q.Shape, q.Gives, q.Fetch = bykeys.Total, []bykeys.Role{bykeys.GivesValue, bykeys.GivesError}, q.totals
		return q.Query, nil
	}
	if !q.model.HasHook(model.XormLoadHooks) {
		q.FillsOnly(q.model.Type, q.model.Columns)
	}
	if preset := q.presetOfKey(); preset != nil {
		q.Own, q.ChangesOnMiss = append(q.Own, preset), true
	}
	if q.Appends, q.Fetch = q.IsList(), q.rows; q.field == nil {
		q.Fetch = q.rowsBesideKeys
	}
	if q.Gives = []bykeys.Role{bykeys.GivesFound, bykeys.GivesError}; q.IsList() {
		q.Gives = q.Gives[1:]
	}
	return q.Query, nil
}

// presetOfKey finds dog.ID = id just before Where("id = ?", id).Get(dog), which only repeats the condition.
func (q *query) presetOfKey() ast.Stmt {
	before, _, _ := q.Siblings(q.Statement(q.Call))
	if len(before) == 0 || q.IsList() || q.field == nil {
		return nil
	}
	preset, ok := before[len(before)-1].(*ast.AssignStmt)
	if !ok || preset.Tok != token.ASSIGN || q.Var(q.Key) == nil || q.Var(preset.Rhs[0]) != q.Var(q.Key) || q.DestVar() == nil {
		return nil
	}
	if len(preset.Lhs) != 1 || types.ExprString(preset.Lhs[0]) != q.DestVar().Name()+q.field.Path {
		return nil
	}
	return preset
}

func tag(column string) string { return "`xorm:\"'" + column + "'\"`" }

// quoted uses backticks, which xorm turns into the quotes of the dialect.
func quoted(column string) string {
	return "`" + strings.ReplaceAll(strings.ReplaceAll(column, "`", ""), ".", "`.`") + "`"
}

// bare takes the table and the quotes off a column.
func bare(column string) string { return strings.Trim(column[strings.LastIndex(column, ".")+1:], "`") }

var (
	mixedCase = regexp.MustCompile(`^([A-Z][a-z]+)+$`)
	endsInID  = regexp.MustCompile(`^([A-Z][a-z]+)*ID$`)
)

// isNameKnown reports whether a field's column is as the model guesses it.
func (q *query) isNameKnown(field *model.Field) bool {
	if naming, name := q.Naming(), field.Var.Name(); !naming.MayBeCustom && (mixedCase.MatchString(name) || naming.IsGonic && endsInID.MatchString(name)) {
		return true
	}
	return q.model.IsNamed(field)
}

// keyColumn spells the key's column. Where the source does not show its name, it asks the engine's mapper.
func (q *query) keyColumn(w *bykeys.Writer) string {
	if q.test != nil {
		return edit.Quote(q.test.Column)
	}
	key := q.keyField()
	if q.isNameKnown(key) || q.engine() == "" {
		return edit.Quote(key.Column)
	}
	return w.Text(q.handle) + q.engine() + "GetColumnMapper().Obj2Table(" + edit.Quote(key.Var.Name()) + ")"
}

// withKey spells a piece of SQL that has the key's column between two others.
func (q *query) withKey(w *bykeys.Writer, before, after string) string {
	if q.test != nil {
		return edit.Quote(before + q.test.Column + after)
	}
	return strings.ReplaceAll(strconv.Quote(before+"`")+"+"+q.keyColumn(w)+"+"+strconv.Quote("`"+after), `"+"`, "")
}

// chain repeats the calls, with the test for one key made a test for the chunk. table, unless it is "", stands
// for the one that the original's bean names. The query's own call of Table still wins over it.
func (q *query) chain(w *bykeys.Writer, table, rows string, more ...string) string {
	var calls []string
	for _, link := range q.links {
		switch {
		case link.Name == "Limit", q.selection != "" && (link.Name == "Select" || link.Name == "Cols"):
		case link.Name == "ID", link.Name == "Id", q.test != nil && q.test.Link == link:
			calls = append(calls, ormfix.Call("In", q.keyColumn(w), w.Chunk))
			calls = append(calls, q.otherTerms(w)...)
		default:
			calls = append(calls, ormfix.Repeat(w.Fix, link))
		}
	}
	find := []string{"&" + rows}
	if q.example != nil {
		if calls = append(calls, ormfix.Call("In", q.keyColumn(w), w.Chunk)); len(q.example.Others) > 0 {
			find = append(find, q.example.WithoutKey(w.Fix))
		}
	}
	if table != "" {
		at := slices.IndexFunc(calls, func(call string) bool { return strings.HasPrefix(call, "Table(") })
		if at < 0 {
			at = len(calls)
		}
		calls = slices.Insert(calls, at, ormfix.Call("Table", table))
	}
	if first, _, _ := strings.Cut(calls[0], "("); !plan.HasMethod(q.Info.TypeOf(q.handle), first) {
		calls = slices.Insert(calls, 0, `Where("1 = 1")`) // the application's own interface may lack In
	}
	return ormfix.Join(w.Text(q.handle)+"."+calls[0], slices.Concat(calls[1:], more, []string{ormfix.Call("Find", find...)})...)
}

var leadingAnd, trailingAnd = regexp.MustCompile(`(?i)^\s*and\b\s*`), regexp.MustCompile(`(?i)\s*\band\s*$`)

// otherTerms spells the rest of the key's condition, if there is any.
func (q *query) otherTerms(w *bykeys.Writer) []string {
	test := q.test
	if test == nil {
		return nil
	}
	rest := strings.TrimSpace(trailingAnd.ReplaceAllString(test.Before+leadingAnd.ReplaceAllString(test.After, ""), ""))
	if rest == "" {
		return nil
	}
	if _, err := ormfix.Where.Parse(rest); err != nil {
		rest = test.Before + "1 = 1" + test.After // the term cannot be cut out, as when only a comment is left
	}
	args := []string{edit.Quote(rest)}
	for _, arg := range slices.Delete(slices.Clone(test.Link.Args[1:]), test.Arg, test.Arg+1) {
		args = append(args, w.Text(arg))
	}
	return []string{ormfix.Call("Where", args...)}
}

func (q *query) rows(w *bykeys.Writer) string {
	return ormfix.Rows(w, func(rows string) string { return q.chain(w, "", rows) }, q.KeepRow(w, q.KeyIn(w, q.field)))
}

// rowsBesideKeys lets xorm take the columns from the outer struct, unless the query has chosen its own.
func (q *query) rowsBesideKeys(w *bykeys.Writer) string {
	w.Need("new")
	row := w.Type(q.model.Type)
	table, column, last := "new("+row+")", ormfix.KeyColumn, "NoCache()" // the table's cache must not get the outer struct
	switch {
	case q.selection != "":
		last = ormfix.Call("Select", q.withKey(w, q.selection+", ", " AS "+column))
	case ormfix.Find(q.links, "Table") != nil:
		table, column = "", bare(q.test.Column)
	default:
		table, column = w.Text(q.handle)+q.engine()+ormfix.Call("TableName", table), bare(q.test.Column)
	}
	return q.RowsBesideKeys(w, "Row "+row+" `xorm:\"extends\"`", "Row", tag(column), func(rows string) string { return q.chain(w, table, rows, last) })
}

func (q *query) totals(w *bykeys.Writer) string {
	number, total, table := types.Typ[types.Int64], "COUNT(*)", ""
	if q.summed != "" {
		total = "COALESCE(SUM(" + quoted(q.summed) + "), 0)"
	}
	if q.finisher.Name == "Sum" {
		number = types.Typ[types.Float64]
	}
	if q.bean != nil {
		table = w.Text(q.bean)
	} else if q.example != nil {
		table = "&" + w.Text(q.example.Literal.Type) + "{}"
	}
	column := ""
	if q.test != nil {
		column = q.test.Column
	} else if q.isNameKnown(q.keyField()) && strings.HasSuffix(q.keyField().Column, "id") { // which needs no quotes
		column = q.keyField().Column
	}
	list, key, sum := ormfix.GroupedBy(column, total, tag)
	selection, group := edit.Quote(list), edit.Quote(column)
	if column == "" {
		selection, group = q.withKey(w, "", list), q.withKey(w, "", "")
	}
	return ormfix.Totals(w, key, sum, number, q.finisher.Name == "Exist", func(rows string) string {
		return q.chain(w, table, rows, ormfix.Call("Select", selection), ormfix.Call("GroupBy", group))
	})
}
