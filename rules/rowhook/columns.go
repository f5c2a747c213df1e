package rowhook

import (
	"go/types"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/model"
)

// columns says which fields of a row a query fills. The zero value fills all.
type columns struct {
	tag     string   // the key of the library's struct tags
	only    []string // the words of the select list, if there is one without a star
	omitted []string
	unknown bool // the list is made at run time
}

// words splits SQL or a tag into names that compare equal under any naming strategy.
func words(text string) []string {
	return strings.FieldsFunc(strings.ToLower(strings.ReplaceAll(text, "_", "")), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
}

// selectList narrows the columns to those that a statement, or its select list alone, names.
func (cs *columns) selectList(text string) {
	text = strings.ReplaceAll(text, "(*)", "")
	if strings.Contains(text, "*") {
		cs.only = append(cs.only, "*")
	}
	named := words(text)
	if i := slices.Index(named, "from"); i >= 0 && named[0] == "select" && !slices.Contains(named[1:i], "select") {
		named = named[:i]
	}
	cs.only = append(cs.only, named...)
}

func (cs columns) fills(field *types.Var, tag string) bool {
	names := append(words(tag), words(field.Name())...)
	in := func(list []string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return slices.Contains(list, name) })
	}
	ignored := tag == "-" || tag == "-:all" || strings.Contains(tag, "->:false") || cs.tag == "xorm" && strings.Contains(tag, "->")
	return field.Exported() && !ignored && !cs.unknown && !in(cs.omitted) && (cs.only == nil || slices.Contains(cs.only, "*") || in(cs.only))
}

// maxEmbedding stops at structs that embed pointers to each other.
const maxEmbedding = 4

// eachField calls visit for the fields that the query fills, until it returns a cause.
func (cs columns) eachField(row types.Type, depth int, visit func(*types.Var) *cause) *cause {
	fields, ok := row.Underlying().(*types.Struct)
	if !ok || depth > maxEmbedding {
		return nil
	}
	for i := range fields.NumFields() {
		field, tag := fields.Field(i), reflect.StructTag(fields.Tag(i)).Get(cs.tag)
		inner := model.Deref(field.Type())
		var why *cause
		switch {
		case tag == "-":
		case scanMethod(inner) == nil && (field.Embedded() || strings.Contains(tag, "embed") || strings.Contains(tag, "extends")):
			why = cs.eachField(inner, depth+1, visit)
		case cs.fills(field, tag):
			why = visit(field)
		}
		if why != nil {
			return why
		}
	}
	return nil
}

// scanMethod returns the method by which a type is a sql.Scanner, or nil.
func scanMethod(t types.Type) *types.Func {
	if method := methodOf(t, "Scan"); method != nil && catalog.Signature(method) == "Scan(any) (error)" {
		return method
	}
	return nil
}

// valueCause reports a type that queries when a column is scanned into it.
func (c *checker) valueCause(t types.Type, where string) *cause {
	sent := c.sends(scanMethod(t))
	if len(sent) == 0 {
		return nil
	}
	return &cause{"the scanner " + typeName(t) + ".Scan" + where, "scan only the key, and load for the whole list in one query once the rows are read", sent[0]}
}

// scannerCause finds a scanner that queries: the row itself, or one of its fields.
func (c *checker) scannerCause(row types.Type, cs columns) *cause {
	if row == nil {
		return nil
	}
	if why := c.valueCause(row, ""); why != nil {
		return why
	}
	return cs.eachField(row, 0, func(field *types.Var) *cause {
		return c.valueCause(model.Deref(field.Type()), " in "+typeName(row)+"."+field.Name())
	})
}

// cascadeCause finds a field that xorm fills by a query for the key in its column. If the statement
// selects what the tables have, only a field whose tag names a column is sure to get one.
func cascadeCause(row types.Type, cs columns, selectsStar bool) *cause {
	m := model.Xorm(row)
	if m == nil || len(m.Related) == 0 {
		return nil
	}
	return cs.eachField(row, 0, func(field *types.Var) *cause {
		i := slices.IndexFunc(m.Related, func(f *model.Field) bool { return f.Var == field })
		if target := model.Xorm(field.Type()); i < 0 || target == nil || target.PrimaryKey() == nil || selectsStar && !m.IsNamed(m.Related[i]) {
			return nil
		}
		return &cause{subject: "the cascade of " + m.Name + "." + field.Name(), remedy: "map the column to a key field and load for the whole list with In, or call NoCascade"}
	})
}
