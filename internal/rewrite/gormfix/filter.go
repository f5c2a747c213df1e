package gormfix

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// A filter is what the steps of a chain say about its rows.
type filter struct {
	site *plan.Site
	*chain

	model  *model.Model // nil if only a table is named
	inline []ast.Expr   // the conditions that the finisher is given

	key     ast.Expr
	column  keyColumn
	keyCall *ast.CallExpr // holds the key's condition
	keyText string        // that condition for a list of keys; "" if it names only a column

	example *ormfix.Example // set if the key is a field of a struct literal
	scoped  []step          // the calls of Preload in scopes

	table *table // from Table
	joins []table
	order []sortTerm
	limit string
	raw   *sqltext.Select
}

// A keyColumn is compared with the key. Its table and name are for look-ups, not for SQL.
type keyColumn struct {
	sql         sqlPart
	table, name string
}

// namedColumn makes the column of a match of identifier, which GORM is given as a name.
func namedColumn(match []string) keyColumn {
	return keyColumn{quoted(match[0]), strings.ToLower(match[1]), strings.ToLower(match[2])}
}

// A table is an entry of FROM, and the name by which columns refer to it.
type table struct {
	name string
	ref  string // for the table of Table, only if it has an alias
}

var (
	identifier = regexp.MustCompile(`^(?:(\w+)\.)?([A-Za-z_]\w*)$`)
	orOperator = regexp.MustCompile(`(?i)\b(or|xor)\b|\|\|`)
)

func (f *filter) readSteps() *guard.Refusal {
	for _, s := range f.steps {
		if s.is("Model", "Table", "Select", "Limit", "Raw") && s.CallExpr != f.first(s.name.Name) {
			return unknownStep.Refuse("gorm-repeated-step", s.CallExpr)
		}
		if refusal := f.readStep(s); refusal != nil {
			return refusal
		}
	}
	if len(f.inline) > 0 {
		return f.readCondition(f.finisher, f.inline)
	}
	return nil
}

func (f *filter) readStep(s step) *guard.Refusal {
	switch s.name.Name {
	case "Where", "Not":
		return f.readCondition(s, s.Args)
	case "Joins":
		return f.readJoins(s)
	case "Raw":
		return f.readRaw(s)
	case "Order":
		parsed, refusal := f.parseArgs(s, "SELECT * FROM t ORDER BY ", s.Args)
		if refusal != nil {
			return refusal
		}
		f.noteOrder(s, parsed)
	case "Table":
		return cmp.Or(f.readTable(s), f.keep(s.Args...))
	case "Limit":
		value := f.site.Info.Types[s.Args[0]].Value
		if value == nil || value.Kind() != constant.Int || constant.Sign(value) <= 0 {
			return plan.Limits.Refuse("gorm-limit-not-positive-constant", s.CallExpr)
		}
		f.limit = value.ExactString()
	case "Scopes":
		return f.readScopes(s)
	case "WithContext", "Model":
		return nil
	}
	return f.keep(s.Args...)
}

func (f *filter) readTable(s step) *guard.Refusal {
	parsed, refusal := f.parseArgs(s, "SELECT * FROM ", s.Args)
	if refusal != nil {
		return refusal
	}
	t := parsed.From[0]
	if t.Name == "" || strings.TrimSpace(parsed.Text[t.End:]) != "" {
		return plan.NotUnderstood.Refuse("gorm-table-not-a-name", s.CallExpr)
	}
	f.table = &table{name: t.Name}
	if t.Alias != "" {
		f.table.ref = t.Ref.In(parsed.Text)
	}
	return nil
}

// keep judges arguments that the batch will repeat.
func (f *filter) keep(args ...ast.Expr) *guard.Refusal {
	for _, arg := range args {
		switch t := f.site.Info.TypeOf(arg); {
		case isConstant(f.site.Index, arg):
		case f.site.Varies(arg):
			return plan.SeveralKeys.Refuse("gorm-other-argument-varies", arg)
		case !isPlain(t) && !isPlainList(t):
			return plan.NotPlain.Refuse("gorm-argument-not-plain", arg)
		}
	}
	return nil
}

func (f *filter) readCondition(s step, args []ast.Expr) *guard.Refusal {
	text, isText := stringValue(f.site.Index, args[0])
	name := identifier.FindStringSubmatch(text)
	switch entries := literalOf(args[0]); {
	case f.isJinzhu && !isText && len(args) == 1:
		return f.readJinzhuKey(s, args[0])
	case entries != nil && len(args) == 1:
		return f.readEntries(s, entries)
	case name != nil && len(args) == 2 && !f.isJinzhu:
		return cmp.Or(f.keep(args[0]), f.readEquals(s, namedColumn(name), args[1]))
	case !isText && len(args) == 1:
		return f.readPrimaryKey(s, args[0])
	}
	const prefix = "SELECT * FROM t WHERE "
	parsed, refusal := f.parseArgs(s, prefix, args)
	if refusal != nil {
		return refusal
	}
	if len(parsed.OrderBy) > 0 {
		return plan.NotUnderstood.Refuse("gorm-order-in-condition", s.CallExpr)
	}
	// GORM puts a condition in parentheses only if its OR has a space on each side.
	if orOperator.MatchString(text) && !strings.Contains(strings.ToUpper(text), " OR ") {
		return plan.NotUnderstood.Refuse("gorm-or-without-spaces", s.CallExpr)
	}
	return f.readTerms(s, args, parsed, parsed.Where, len(prefix))
}

// readTerms looks for the key among the arguments of a fragment, which starts at offset.
func (f *filter) readTerms(s step, args []ast.Expr, parsed *sqltext.Select, terms []sqltext.Term, offset int) *guard.Refusal {
	key := slices.IndexFunc(args, f.site.Varies)
	if key < 1 {
		return f.keep(args...)
	}
	term, column, ok := ormfix.ColumnEquatedWith(parsed.Placeholders[key-1].Span, terms)
	if !ok {
		return plan.KeyNotEquated.Refuse("gorm-key-not-equated", s.CallExpr)
	}
	text := column.In(parsed.Text)
	return cmp.Or(f.keep(slices.Delete(slices.Clone(args), key, key+1)...),
		f.setKey(s, args[key], keyColumn{verbatim(text), column.Table, column.Name}, parsed.Text[offset:term.Start]+text+f.inList()+parsed.Text[term.End:]))
}

// inList spells the comparison with a list, to which only gorm.io/gorm adds the parentheses.
func (f *filter) inList() string {
	if f.isJinzhu {
		return " IN (?)"
	}
	return " IN ?"
}

func (f *filter) setKey(s step, key ast.Expr, column keyColumn, text string) *guard.Refusal {
	if f.key != nil {
		return plan.SeveralKeys.Refuse("gorm-second-key", key)
	}
	f.key, f.column, f.keyCall, f.keyText = key, column, s.CallExpr, text
	return plan.KeyNotEquated.RefuseIf("gorm-key-in-not", s.CallExpr, s.is("Not"))
}

// readEquals reads a condition that GORM builds itself, in which a NULL key would become IS NULL.
func (f *filter) readEquals(s step, column keyColumn, value ast.Expr) *guard.Refusal {
	if !f.site.Varies(value) {
		return f.keep(value)
	}
	_, basic := f.site.Info.TypeOf(value).Underlying().(*types.Basic)
	return cmp.Or(structCondition.RefuseIf("gorm-key-may-become-is-null", value, !basic && !plan.IsUUID(f.site.Info.TypeOf(value))), f.setKey(s, value, column, ""))
}

// readExample reads a literal of the model, whose fields are conditions unless they are zero.
func (f *filter) readExample(s step, example *ormfix.Example) *guard.Refusal {
	if example == nil || f.model == nil || f.model.FieldOf(example.Field) == nil || f.has("Joins") {
		return structCondition.Refuse("gorm-struct-literal-condition", s.CallExpr)
	}
	field := f.model.FieldOf(example.Field)
	f.example = example
	return cmp.Or(f.keep(example.Others...), f.readEquals(s, keyColumn{sql: f.columnOf(field), name: field.Column}, example.Key))
}

// readEntries reads a map with one entry.
func (f *filter) readEntries(s step, entries *ast.CompositeLit) *guard.Refusal {
	if _, isMap := f.site.Info.TypeOf(entries).(*types.Map); !isMap {
		return f.readExample(s, ormfix.ExampleIn(f.site, entries))
	}
	if len(entries.Elts) != 1 || plan.AddressOf(s.Args[len(s.Args)-1]) != nil {
		return plan.NotUnderstood.Refuse("gorm-map-not-one-entry", s.CallExpr)
	}
	entry, _ := entries.Elts[0].(*ast.KeyValueExpr)
	text, _ := stringValue(f.site.Index, entry.Key)
	name := identifier.FindStringSubmatch(text)
	if name == nil {
		return plan.NotUnderstood.Refuse("gorm-map-column-unknown", entry.Key)
	}
	// Whether GORM adds the table depends on its version.
	if f.has("Joins") && name[1] == "" {
		return ambiguous.Refuse("gorm-map-column-under-join", s.CallExpr)
	}
	return f.readEquals(s, namedColumn(name), entry.Value)
}

// readPrimaryKey reads the key in First(&x, key). GORM would send a string as SQL.
func (f *filter) readPrimaryKey(s step, key ast.Expr) *guard.Refusal {
	t := model.Deref(f.site.Info.TypeOf(key))
	_, basic := t.Underlying().(*types.Basic)
	switch {
	case model.GORM(t) != nil:
		return structCondition.Refuse("gorm-struct-value-condition", key)
	case !f.site.Varies(key):
		return plan.TextUnknown.Refuse("gorm-condition-not-constant", key)
	case !plan.IsUUID(t) && (!basic || !plan.IsIntegerKey(t)):
		return plan.KeyType.Refuse("gorm-inline-key-type", key)
	case f.model == nil || f.model.PrimaryKey() == nil:
		return unknownModel.Refuse("gorm-inline-key-without-column", key)
	}
	return f.setKey(s, key, keyColumn{sql: f.primaryColumn(), name: f.model.PrimaryKey().Column}, "")
}

func (f *filter) readJoins(s step) *guard.Refusal {
	const prefix = "SELECT * FROM t "
	parsed, refusal := f.parseArgs(s, prefix, s.Args)
	if refusal != nil {
		return refusal
	}
	if len(parsed.From) < 2 {
		return unknownStep.Refuse("gorm-joins-association", s.CallExpr)
	}
	if len(parsed.Where)+len(parsed.OrderBy) > 0 {
		return plan.NotUnderstood.Refuse("gorm-clause-in-joins", s.CallExpr)
	}
	var terms []sqltext.Term
	for _, t := range parsed.From[1:] {
		if t.Join != sqltext.InnerJoin && t.Join != sqltext.LeftJoin {
			return plan.NotUnderstood.Refuse("gorm-join-kind", s.CallExpr)
		}
		if t.Name == "" {
			return plan.NotUnderstood.Refuse("gorm-join-of-subquery", s.CallExpr)
		}
		if t.Join == sqltext.InnerJoin {
			terms = append(terms, t.On...)
		}
		f.joins = append(f.joins, table{t.Name, cmp.Or(t.Alias, t.Name)})
	}
	return f.readTerms(s, s.Args, parsed, terms, len(prefix))
}

func (f *filter) readRaw(s step) *guard.Refusal {
	if len(f.inline) > 0 { // GORM ignores them
		return unknownStep.Refuse("gorm-raw-with-conditions", f.finisher.CallExpr)
	}
	parsed, refusal := f.parseArgs(s, "", s.Args)
	if f.raw = parsed; refusal != nil {
		return refusal
	}
	if strings.HasSuffix(strings.TrimSpace(parsed.Text), ";") && len(parsed.OrderBy) == 0 {
		parsed.Text = strings.TrimRight(parsed.Text, "; \t\n") // GROUP BY may follow
	}
	f.noteOrder(s, parsed)
	return f.readTerms(s, s.Args, parsed, parsed.Where, 0)
}
