package gormfix

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"maps"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// maxMatchedKeys bounds a table of keys: planning its UNION takes quadratic time.
const maxMatchedKeys = 100

// A loader spells the declarations that answer a read.
type loader struct {
	*read
	fix  *edit.Fix
	load emit.Load

	gorm                                                    string // the package's prefix
	resultType, keyCode, valueType, elementType, parentType string

	scope  edit.Names
	names  map[string]string
	params map[string]string // by the text of the argument
	chunk  string
	header string // the parameters before the keys
	find   string // the function that looks up a key which may be nil
}

func (r *read) Write(p *plan.Plan, fix *edit.Fix, opts emit.Options) string {
	subject, one := r.subject()
	by, here := "By"+edit.Exported(r.column.name), edit.Exported(p.Func.Name.Name)
	keys := edit.NameOf(r.key, r.column.name)
	if len(keys) <= len("uid") {
		if keys = r.column.name; keys == "id" {
			keys = one + "ID"
		}
	}
	l := &loader{read: r, fix: fix, keyCode: fix.Type(r.keyType), names: map[string]string{}, params: map[string]string{}}
	many := edit.Plural(subject)
	if r.list {
		subject = many
	}
	l.resultType = fix.Global(edit.Unexported(subject+"Result"), edit.Unexported(here+subject+"Result"))
	l.load = emit.Load{
		Keys:    fix.Local(edit.Unexported(edit.Plural(edit.Exported(keys))), edit.Unexported(one+"Keys")),
		Result:  fix.Local(edit.Unexported(many+by), edit.Unexported(subject+"Results")),
		Type:    "map[" + l.keyCode + "]" + l.resultType,
		Func:    fix.Global("load"+many+by, "load"+many+"For"+here),
		Comment: fix.Comments(r.replaced.Pos(), r.replaced.End()),
	}
	emit.Prelude(p, fix, l.load)

	lookup, dest := emit.Lookup(p, fix, l.load), ""
	if r.target != nil {
		l.find = fix.Global("find"+edit.Exported(subject)+"Result", "find"+here+edit.Exported(subject))
		var args []string
		if r.isBareKey() {
			for _, arg := range r.arguments() {
				args = append(args, fix.Text(arg))
			}
		}
		lookup = fmt.Sprintf("%s(%s)", l.find, strings.Join(append(args, l.load.Result, fix.Text(r.key)+r.keyPath), ", "))
	} else if r.keyPath != "" {
		lookup = strings.TrimSuffix(lookup, "]") + r.keyPath + "]"
	}
	if r.dest != nil {
		dest = fix.Text(r.dest)
	}
	fix.Replace(r.replaced.Pos(), r.replaced.End(), lookup+call(l.method(), dest))
	fix.Declare(l.declarations(opts))
	return "Load " + strings.ReplaceAll(model.SnakeCase(many), "_", " ") + " in batches before the loop"
}

// subject names what is read, and the model.
func (r *read) subject() (subject, one string) {
	switch {
	case r.model != nil:
		one = r.model.Name
	case r.table != nil:
		one = edit.Singular(r.table.name)
	case len(r.raw.From) > 0:
		one = edit.Singular(r.raw.From[0].Name)
	}
	one = edit.Exported(one)
	switch {
	case r.finisher.is("Count"):
		return one + "Count", one
	case r.row == nil || r.aggregate:
		return one + strings.TrimPrefix(edit.Exported(edit.NameOf(r.dest, "value")), one), one
	}
	return one, one
}

func (l *loader) method() string {
	if l.finisher.is("Row") {
		return "Scan"
	}
	return l.finisher.name.Name
}

// name returns the name of a variable, which is changed if it would hide something in use.
func (l *loader) name(variable string) string {
	if l.names[variable] == "" {
		l.names[variable] = l.scope.Take(variable)
	}
	return l.names[variable]
}

// signature names the types and the parameters.
func (l *loader) signature() string {
	fix := l.fix
	fix.Need("append", "error", "int", "len", "make", "new", "nil")
	l.gorm, l.valueType, l.elementType = fix.Import(gormPath), fix.Type(l.value), fix.Type(l.element)
	if l.association != nil {
		l.parentType = fix.Type(l.written)
	} else if l.model != nil {
		l.modelType() // to reserve its names
	}
	for n := range ast.Preorder(l.finish) {
		if id, ok := n.(*ast.Ident); ok && literal(l.site.Index, id) == id.Name {
			fix.Mention(id.Name)
		}
	}
	args := l.arguments()
	params := make([]string, len(args))
	for i, arg := range args {
		switch t := l.site.Info.TypeOf(arg); {
		case isHandle(t):
			params[i] = "*" + l.gorm + "DB"
		case arg != l.handle && !isPlain(t):
			params[i] = fix.Import("context") + "Context"
		default:
			params[i] = fix.Type(types.Default(t))
		}
	}
	l.scope = fix.Scope()
	maps.Copy(l.scope, edit.Names{"clause": true, "slices": true})
	for i, arg := range args {
		name := l.name("db")
		if arg != l.handle && !isPlain(l.site.Info.TypeOf(arg)) {
			name = l.scope.Take("ctx")
		} else if arg != l.handle {
			name = l.scope.Take(edit.Unexported(edit.NameOf(arg, "arg")))
		}
		l.params[types.ExprString(arg)], params[i] = name, name+" "+params[i]
	}
	l.header = strings.Join(params, ", ")
	return fmt.Sprintf("%s(%s, %s []%s) %s", l.load.Func, l.header, l.name("ids"), l.keyCode, l.load.Type)
}

const loaderTemplate = `// %[1]s reads the result for each key, %[2]d ` + plan.LoaderMark + `.
func %[3]s {
%[4]s := make(%[5]s, len(%[6]s))
var %[7]s []%[8]s
for _, %[9]s := range %[6]s {
if _, %[10]s := %[4]s[%[9]s]; !%[10]s {
%[4]s[%[9]s] = %[11]s
%[7]s = append(%[7]s, %[9]s)
}
}
%[12]s
%[13]s}
return %[4]s
}
`

func (l *loader) declarations(opts emit.Options) string {
	signature := l.signature()
	size := min(opts.BatchSize, emit.MaxParameters-len(l.fixed)-maxMatchedKeys)
	if l.matching == byDatabase {
		size = min(size, maxMatchedKeys)
	}
	var header string
	header, l.chunk = emit.ChunkLoop(l.fix, l.name, l.name("keys"), size)
	if l.chunk != l.name("chunk") {
		header, l.chunk = header+"\n"+l.name("chunk")+" := "+l.chunk, l.name("chunk")
	}
	return l.resultDeclaration() + fmt.Sprintf(loaderTemplate, l.load.Func, size, signature, l.name("found"), l.load.Type, l.name("ids"),
		l.name("keys"), l.keyCode, l.name("id"), l.name("seen"), l.missing(l.retriesMisses()), header, l.loadChunk()) + l.findDeclaration()
}

func (l *loader) findDeclaration() string {
	if l.find == "" {
		return ""
	}
	params, forNil, means := "", "return "+l.missing(false), "matches no row."
	if l.isBareKey() {
		params, forNil, means = l.header+", ", l.askAlone("")+"return "+l.name("r"), "is left to GORM.\n//\n//nplusonelint:query none"
	}
	return fmt.Sprintf("\n// %[1]s returns the result for a key. A nil key %[8]s\n"+
		"func %[1]s(%[9]s%[2]s %[3]s, %[4]s *%[5]s) %[6]s {\nif %[4]s == nil {\n%[7]s\n}\nreturn %[2]s[*%[4]s]\n}\n",
		l.find, l.name("found"), l.load.Type, l.name("id"), l.keyCode, l.resultType, forNil, means, params)
}

// retriesMisses reports whether only the original query can answer for a key that got no value.
// cost.go allows that only where such a key ends the loop.
func (l *loader) retriesMisses() bool { return l.matching == byBytes || l.retriesNull() }

// missing spells the result for a key with no rows, which is an error if it is marked for a retry.
func (l *loader) missing(marked bool) string {
	switch {
	case l.failsOnMiss() || marked:
		return l.resultType + "{err: " + l.gorm + "ErrRecordNotFound}"
	case l.list && !l.finisher.is("Scan"):
		return l.resultType + "{value: " + l.valueType + "{}}"
	}
	return l.resultType + "{}"
}

// mayBeNull reports whether a column is read through a pointer: GORM would turn a NULL in a field
// into zero, where the original query fails.
func (l *loader) mayBeNull() bool {
	return l.row == nil && !isNullable(l.element) && (l.nullable || !l.aggregate)
}

func (l *loader) rowType() string {
	if l.keyField != nil {
		return l.elementType
	}
	key, value := l.keyCode, "Row "+l.elementType+" `gorm:\"embedded\"`"
	if l.matching == byDatabase {
		key = "int"
	}
	if l.mayBeNull() {
		value = "BatchValue *" + l.elementType + columnTag(valueAlias)
	} else if l.row == nil {
		value = "BatchValue " + l.elementType + columnTag(valueAlias)
	}
	return "struct {\nBatchKey " + key + columnTag(keyAlias) + "\n" + value + "\n}"
}

func columnTag(name string) string { return " `gorm:\"column:" + name + "\"`" }

func (l *loader) loadChunk() string {
	rows, row, id, found := l.name("rows"), l.name("row"), l.name("id"), l.name("found")
	setup, err := l.batched()
	code := fmt.Sprintf("%svar %s []%s\n", setup, rows, l.rowType())
	test := fmt.Sprintf("%[1]s := %[2]s; %[1]s == nil", l.name("err"), err)
	checksNull := l.mayBeNull() && !l.aggregate
	if checksNull || strings.Contains(err, "\n") {
		code, test = code+l.name("err")+" := "+err+"\n", l.name("err")+" == nil"
	}
	if checksNull {
		code += fmt.Sprintf("%[1]s := false\nfor _, %[2]s := range %[3]s {\n%[1]s = %[1]s || %[2]s.BatchValue == nil\n}\n", l.name("null"), row, rows)
		test += " && !" + l.name("null")
	}
	if l.retriesMisses() {
		why := "no row has the same bytes"
		if l.nullable {
			why = "a NULL is an error"
		}
		return code + fmt.Sprintf("if %s {\n%s}\nfor _, %s := range %s {\nif %s[%[3]s].err != nil {\n%[6]s}\n}\n",
			test, l.collect(), id, l.chunk, found, l.readAlone("the batch failed, or "+why))
	}
	return code + fmt.Sprintf("if %s {\n%scontinue\n}\nfor _, %s := range %s {\n%s}\n",
		test, l.collect(), id, l.chunk, l.readAlone("the batch failed: each key gets its own error"))
}

// collect spells the loop that gives the rows to their keys.
func (l *loader) collect() string {
	rows, row := l.name("rows"), l.name("row")
	header := fmt.Sprintf("for _, %s := range %s {\n", row, rows)
	if !l.list && !l.aggregate && !l.isUnique() && (!l.ranks() || l.limit != nil && !l.failsOnMiss()) {
		header = fmt.Sprintf("for %[1]s := len(%[2]s) - 1; %[1]s >= 0; %[1]s-- { // the first row of a key wins\n%[3]s := %[2]s[%[1]s]\n",
			l.name("i"), rows, row)
	}
	key, value := row+".BatchKey", row+".Row"
	switch {
	case l.keyField != nil:
		key, value = row+l.keyField.Path, row
		t := l.keyField.Var.Type()
		if model.Deref(t) != t {
			key = "*" + key
		}
		if !types.Identical(model.Deref(t), l.keyType) {
			key = l.keyCode + "(" + key + ")"
		}
	case l.mayBeNull():
		value = "*" + row + ".BatchValue"
	case l.row == nil:
		value = row + ".BatchValue"
	}
	if l.matching == byDatabase {
		key = l.chunk + "[" + key + "]"
	}
	entry, count := l.name("found")+"["+key+"]", "1"
	if list, ok := l.value.Underlying().(*types.Slice); ok {
		if list.Elem() != l.element {
			if value = "&" + value; !l.fix.AtLeast("go1.22") {
				header += row + " := " + row + "\n"
			}
		}
		value, count = "append("+entry+".value, "+value+")", entry+".count + 1"
	}
	if l.counts {
		value += ", count: " + count
	}
	store := fmt.Sprintf("%s = %s{value: %s}\n", entry, l.resultType, value)
	if l.nullable {
		store = fmt.Sprintf("if %s.BatchValue != nil {\n%s}\n", row, store)
	}
	return header + store + "}\n"
}

// readAlone spells the original query for one key, and stores its result.
func (l *loader) readAlone(reason string) string {
	return l.askAlone(" //nolint:nplusonelint // "+reason) + l.name("found") + "[" + l.name("id") + "] = " + l.name("r") + "\n"
}

func (l *loader) askAlone(comment string) string {
	r, id := l.name("r"), l.name("id")
	code := fmt.Sprintf("var %s %s\n", r, l.resultType)
	if l.association != nil {
		code += fmt.Sprintf("var %s %s\n%s", l.name("parent"), l.parentType, l.setParent(l.name("parent"), id))
	}
	args := l.spellAll(l.finish.Args, id)
	for i, arg := range l.finish.Args {
		if arg == l.dest {
			args[i] = "&" + r + ".value"
		}
	}
	query, quiet := l.original(id), comment+"\n"
	if l.finisher.is("Row") {
		query += call("Row")
	}
	query += call(l.method(), args...)
	switch {
	case l.counts:
		code += fmt.Sprintf("%[1]s := %[2]s%[3]s%[4]s.count, %[4]s.err = %[1]s.RowsAffected, %[1]s.Error\n", l.name("tx"), query, quiet, r)
	case l.form == givesValue:
		code += r + ".value = " + query + quiet
	case l.form == givesValueAndError:
		code += r + ".value, " + r + ".err = " + query + quiet
	case isHandle(l.site.Info.TypeOf(l.finish)):
		code += r + ".err = " + query + ".Error" + quiet
	default:
		code += r + ".err = " + query + quiet
	}
	return code
}

// resultDeclaration spells the type of one key's result, and the method that stands for the finisher.
func (l *loader) resultDeclaration() string {
	r, dest := l.name("r"), l.name("dest")
	fields, state := "value "+l.valueType+"\nerr error\n", "Error: "+r+".err"
	if l.counts {
		fields, state = fields+"count int64\n", state+", RowsAffected: "+r+".count"
	}
	param, body := dest+" *"+l.valueType, l.shares.Code(r+".value", l.name)
	switch {
	case l.dest == nil:
		param = ""
	case l.allocates:
		param, body = dest+" **"+l.valueType, body+fmt.Sprintf("*%s = &%s.value\n", dest, r)
	case l.list && !l.startsNil():
		body += fmt.Sprintf("if %[2]s.value != nil {\n*%[1]s = %[2]s.value\n}\n", dest, r)
	default:
		body += fmt.Sprintf("*%s = %s.value\n", dest, r)
	}
	results, values := "error", r+".err"
	switch l.form {
	case givesError:
	case givesDB:
		results, values = "*"+l.gorm+"DB", "&"+l.gorm+"DB{"+state+"}"
	case givesValueAndError:
		results, values = "("+l.valueType+", error)", r+".value, "+r+".err"
	case givesValue:
		fields, results, values = "value int64\n", "int64", r+".value"
	}
	return fmt.Sprintf("// %[1]s is what %[2]s read for one key.\ntype %[1]s struct {\n%[3]s}\n\n"+
		"// %[4]s gives the caller its own copy of the result.\nfunc (%[5]s %[1]s) %[4]s(%[6]s) %[7]s {\n%[8]sreturn %[9]s\n}\n\n",
		l.resultType, l.load.Func, fields, l.method(), r, param, results, body, values)
}

// startsNil reports whether the destination is a variable that was declared with no value.
func (l *loader) startsNil() bool {
	v := l.site.Var(cmp.Or(plan.AddressOf(l.dest), l.dest))
	if v == nil {
		return false
	}
	stmt, value := l.site.Declaration(v)
	return stmt != nil && value == nil
}
