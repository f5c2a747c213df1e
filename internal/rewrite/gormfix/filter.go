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

	fixed   []ast.Expr // the arguments that do not vary
	table   *table     // from Table
	joins   []table
	joinSQL string
	order   []string
	sorted  []string // the columns in order
	limit   ast.Expr
	raw     *sqltext.Select
}

type keyColumn struct{ text, table, name string }

// A table is an entry of FROM, as it is written, and the name by which columns refer to it.
type table struct{ text, ref string }

var (
	identifier = regexp.MustCompile(`^(?:(\w+)\.)?([A-Za-z_]\w*)$`)
	orOperator = regexp.MustCompile(`(?i)\b(or|xor)\b|\|\|`)
)

// parse reads a fragment of SQL as part of the statement that prefix starts.
func parse(prefix, fragment string, args int) (*sqltext.Select, *guard.Refusal) {
	s, err := sqltext.ParseSelect(prefix + fragment)
	switch {
	// GORM takes every question mark for a parameter, even one in a literal.
	case err != nil || s.Numbered || len(s.Placeholders) != args || strings.Count(fragment, "?") != args,
		s.Compound.Present() || s.Window || strings.Contains(fragment, "@") && args > 0, strings.Contains(fragment, "--"):
		return nil, plan.NotUnderstood.Refuse("gorm-parse-1", nil)
	case s.Lock.Present():
		return nil, plan.Locks.Refuse("gorm-parse-2", nil)
	case s.Distinct || len(s.GroupBy) > 0 || s.Having.Present():
		return nil, plan.Groups.Refuse("gorm-parse-3", nil)
	case s.Limit.Present() || s.Offset.Present():
		return nil, plan.Limits.Refuse("gorm-parse-4", nil)
	}
	return s, plan.CallsFunction.RefuseIf("gorm-parse-5", nil, slices.ContainsFunc(s.Calls, func(call sqltext.Call) bool {
		return call.Kind == sqltext.UnknownFunc || call.Kind == sqltext.Volatile
	}))
}

func (f *filter) parseArgs(prefix string, args []ast.Expr) (*sqltext.Select, *guard.Refusal) {
	text, ok := stringValue(f.site.Index, args[0])
	if !ok {
		return nil, plan.TextUnknown.Refuse("gorm-parse-args-1", nil)
	}
	return parse(prefix, text, len(args)-1)
}

func (f *filter) readSteps() *guard.Refusal {
	for _, s := range f.steps {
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
		const prefix = "SELECT * FROM t ORDER BY "
		parsed, refusal := f.parseArgs(prefix, s.Args)
		if refusal != nil {
			return refusal
		}
		f.order = append(f.order, strings.TrimPrefix(parsed.Text, prefix))
		return cmp.Or(f.readOrder(parsed), f.keep(s.Args...))
	case "Table":
		const prefix = "SELECT * FROM "
		parsed, refusal := f.parseArgs(prefix, s.Args)
		if refusal != nil || f.table != nil || len(parsed.From) != 1 || parsed.From[0].Name == "" || len(parsed.Where) > 0 {
			return cmp.Or(refusal, plan.NotUnderstood.Refuse("gorm-read-step-1", nil))
		}
		f.table = &table{strings.TrimPrefix(parsed.Text, prefix), parsed.From[0].Ref.In(parsed.Text)}
	case "Limit":
		value := f.site.Info.Types[s.Args[0]].Value
		if f.limit != nil || value != nil && constant.Sign(value) <= 0 {
			return plan.Limits.Refuse("gorm-read-step-2", nil)
		}
		f.limit = s.Args[0]
	case "WithContext":
		f.fixed = append(f.fixed, s.Args...)
		return nil
	case "Model":
		return nil
	}
	return f.keep(s.Args...)
}

func (f *filter) readOrder(parsed *sqltext.Select) *guard.Refusal {
	for _, e := range parsed.OrderBy {
		if e.Ordinal {
			return plan.NotUnderstood.Refuse("gorm-read-order-1", nil)
		}
		word := strings.Trim(strings.Fields(strings.ToLower(e.In(parsed.Text)))[0], "`\"")
		f.sorted = append(f.sorted, word)
	}
	return nil
}

// keep notes arguments that the loader will pass on.
func (f *filter) keep(args ...ast.Expr) *guard.Refusal {
	for _, arg := range args {
		switch t := f.site.Info.TypeOf(arg); {
		case literal(f.site.Index, arg) != "":
		case f.site.Varies(arg) && f.site.Info.Types[arg].Value == nil:
			return plan.SeveralKeys.Refuse("gorm-keep-1", nil)
		case !isPlain(t):
			return plan.NotPlain.Refuse("gorm-keep-2", nil)
		default:
			f.fixed = append(f.fixed, arg)
		}
	}
	return nil
}

func (f *filter) readCondition(s step, args []ast.Expr) *guard.Refusal {
	text, isText := stringValue(f.site.Index, args[0])
	name := identifier.FindStringSubmatch(text)
	switch entries := literalOf(args[0]); {
	case entries != nil && len(args) == 1:
		return f.readEntries(s, entries)
	case name != nil && len(args) == 2:
		return cmp.Or(f.keep(args[0]), f.readEquals(s, keyColumn{text, name[1], strings.ToLower(name[2])}, args[1]))
	case !isText && len(args) == 1:
		return f.readPrimaryKey(s, args[0])
	}
	const prefix = "SELECT * FROM t WHERE "
	parsed, refusal := f.parseArgs(prefix, args)
	if refusal != nil {
		return refusal
	}
	// GORM puts a condition in parentheses only if its OR has a space on each side.
	if len(parsed.OrderBy) > 0 || orOperator.MatchString(text) && !strings.Contains(strings.ToUpper(text), " OR ") {
		return plan.NotUnderstood.Refuse("gorm-read-condition-1", nil)
	}
	return f.readTerms(s, args, parsed, parsed.Where, len(prefix))
}

// readTerms looks for the key among the arguments of a fragment, which starts at offset.
func (f *filter) readTerms(s step, args []ast.Expr, parsed *sqltext.Select, terms []sqltext.Term, offset int) *guard.Refusal {
	key := slices.IndexFunc(args, f.site.Varies)
	if key < 1 {
		return f.keep(args...)
	}
	var column sqltext.Column
	for _, term := range terms {
		switch parsed.Placeholders[key-1].Span {
		case term.Right.Span:
			column = term.Left.Column
		case term.Left.Span:
			column = term.Right.Column
		default:
			continue
		}
		text := column.In(parsed.Text)
		return cmp.Or(plan.KeyNotEquated.RefuseIf("gorm-read-terms-1", nil, !column.Present()), f.keep(slices.Delete(slices.Clone(args), key, key+1)...),
			f.setKey(s, args[key], keyColumn{text, column.Table, column.Name},
				parsed.Text[offset:term.Start]+text+" IN ?"+parsed.Text[term.End:]))
	}
	return plan.KeyNotEquated.Refuse("gorm-read-terms-2", nil)
}

func (f *filter) setKey(s step, key ast.Expr, column keyColumn, text string) *guard.Refusal {
	if f.key != nil {
		return plan.SeveralKeys.Refuse("gorm-set-key-1", nil)
	}
	f.key, f.column, f.keyCall, f.keyText = key, column, s.CallExpr, text
	return plan.KeyNotEquated.RefuseIf("gorm-set-key-2", nil, s.is("Not"))
}

// readEquals reads a condition that GORM builds itself, in which a NULL key would become IS NULL.
func (f *filter) readEquals(s step, column keyColumn, value ast.Expr) *guard.Refusal {
	if !f.site.Varies(value) {
		return f.keep(value)
	}
	_, basic := f.site.Info.TypeOf(value).Underlying().(*types.Basic)
	return cmp.Or(structCondition.RefuseIf("gorm-read-equals-1", nil, !basic && !plan.IsUUID(f.site.Info.TypeOf(value))), f.setKey(s, value, column, ""))
}

// readEntries reads a map with one entry. A struct leaves out its zero fields.
func (f *filter) readEntries(s step, entries *ast.CompositeLit) *guard.Refusal {
	if _, isMap := f.site.Info.TypeOf(entries).(*types.Map); !isMap {
		return structCondition.Refuse("gorm-read-entries-1", nil)
	}
	if len(entries.Elts) != 1 || plan.AddressOf(s.Args[len(s.Args)-1]) != nil {
		return plan.NotUnderstood.Refuse("gorm-read-entries-2", nil)
	}
	entry, _ := entries.Elts[0].(*ast.KeyValueExpr)
	text, _ := stringValue(f.site.Index, entry.Key)
	name := identifier.FindStringSubmatch(text)
	if name == nil || literal(f.site.Index, entry.Key) == "" || f.has("Joins") && name[1] == "" {
		return plan.NotUnderstood.Refuse("gorm-read-entries-3", nil)
	}
	return f.readEquals(s, keyColumn{text, name[1], strings.ToLower(name[2])}, entry.Value)
}

// readPrimaryKey reads the key in First(&x, key). GORM would send a string as SQL.
func (f *filter) readPrimaryKey(s step, key ast.Expr) *guard.Refusal {
	t := model.Deref(f.site.Info.TypeOf(key))
	_, basic := t.Underlying().(*types.Basic)
	switch {
	case model.GORM(t) != nil:
		return structCondition.Refuse("gorm-read-primary-key-1", nil)
	case !f.site.Varies(key):
		return plan.TextUnknown.Refuse("gorm-read-primary-key-2", nil)
	case !plan.IsUUID(t) && (!basic || !plan.IsIntegerKey(t)):
		return plan.KeyType.Refuse("gorm-read-primary-key-3", nil)
	case f.model == nil || f.model.PrimaryKey() == nil || f.has("Joins"):
		return unknownModel.Refuse("gorm-read-primary-key-4", nil)
	}
	name := f.model.PrimaryKey().Column
	return f.setKey(s, key, keyColumn{text: name, name: name}, "")
}

func (f *filter) readJoins(s step) *guard.Refusal {
	const prefix = "SELECT * FROM t "
	parsed, refusal := f.parseArgs(prefix, s.Args)
	if refusal != nil {
		return refusal
	}
	if len(parsed.From) < 2 || len(parsed.Where)+len(parsed.OrderBy) > 0 {
		return unknownStep.Refuse("gorm-read-joins-1", nil) // the name of an association
	}
	var terms []sqltext.Term
	for _, t := range parsed.From[1:] {
		if t.Join != sqltext.InnerJoin && t.Join != sqltext.LeftJoin || t.Name == "" {
			return plan.NotUnderstood.Refuse("gorm-read-joins-2", nil)
		}
		if t.Join == sqltext.InnerJoin {
			terms = append(terms, t.On...)
		}
		f.joins = append(f.joins, table{strings.TrimSpace(t.Name + " " + t.Alias), cmp.Or(t.Alias, t.Name)})
	}
	f.joinSQL += parsed.Text[len(prefix):] + " "
	return f.readTerms(s, s.Args, parsed, terms, len(prefix))
}

func (f *filter) readRaw(s step) *guard.Refusal {
	if len(f.named("Raw")) > 1 || !f.hasOnly("Raw") || len(f.inline) > 0 {
		return unknownStep.Refuse("gorm-read-raw-1", nil)
	}
	parsed, refusal := f.parseArgs("", s.Args)
	if f.raw = parsed; refusal != nil {
		return refusal
	}
	if strings.HasSuffix(strings.TrimSpace(parsed.Text), ";") && len(parsed.OrderBy) == 0 {
		parsed.Text = strings.TrimRight(parsed.Text, "; \t\n") // GROUP BY may follow
	}
	return cmp.Or(f.readOrder(parsed), f.readTerms(s, s.Args, parsed, parsed.Where, 0))
}
