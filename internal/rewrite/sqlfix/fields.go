package sqlfix

import (
	"go/types"
	"reflect"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// fillsStruct reports whether the library maps the columns to fields.
func (r *read) fillsStruct() bool {
	if r.collector != nil {
		return strings.Contains(r.collector.converter, "Struct")
	}
	return r.scans == nil && r.scanner == nil && isMapped(r.row)
}

// isMapped reports whether sqlx fills a value field by field: it does so for a struct that has
// exported fields and is no sql.Scanner.
func isMapped(t types.Type) bool {
	fields, ok := model.Deref(t).Underlying().(*types.Struct)
	return ok && !plan.HasMethod(t, "Scan") &&
		slices.ContainsFunc(slices.Collect(fields.Fields()), func(f *types.Var) bool { return f.Exported() || f.Embedded() })
}

// A mappedField is one that may get a column.
type mappedField struct {
	*types.Var
	tag string
}

// mappedFields lists them in order, with those of embedded structs in their place.
func mappedFields(t types.Type) (found []mappedField) {
	fields, _ := t.Underlying().(*types.Struct)
	for i := 0; fields != nil && i < fields.NumFields(); i++ {
		field := fields.Field(i)
		tag, _, _ := strings.Cut(reflect.StructTag(fields.Tag(i)).Get("db"), ",")
		if _, isStruct := field.Type().Underlying().(*types.Struct); isStruct && field.Embedded() && tag == "" {
			found = append(found, mappedFields(field.Type())...)
		} else if (field.Exported() || field.Embedded()) && tag != "-" {
			found = append(found, mappedField{field, tag})
		}
	}
	return found
}

func hasPointers(t types.Type) bool {
	return slices.ContainsFunc(mappedFields(t), func(field mappedField) bool {
		switch field.Type().Underlying().(type) {
		case *types.Pointer, *types.Map:
			return true
		}
		return false
	})
}

// fieldFor returns the field of the row that gets the column with this position and name, or nil if that is not certain.
func (r *read) fieldFor(position int, name string) *types.Var {
	fields := mappedFields(model.Deref(r.row))
	if slices.ContainsFunc(fields, func(field mappedField) bool { return field.Embedded() }) {
		return nil // a pointer or a tag, on which the libraries differ
	}
	if r.collector != nil && strings.HasSuffix(r.collector.converter, "ByPos") {
		if position < 0 || len(fields) != len(r.keyed.Items) {
			return nil
		}
		fields = fields[position : position+1]
	} else {
		fields = slices.DeleteFunc(fields, func(field mappedField) bool { return !r.isNamed(field, name) })
	}
	if len(fields) != 1 {
		return nil
	}
	if obj, _, _ := types.LookupFieldOrMethod(r.row, true, nil, fields[0].Name()); obj != fields[0].Var {
		return nil
	}
	return fields[0].Var
}

func (r *read) isNamed(field mappedField, column string) bool {
	switch {
	case field.tag != "":
		return field.tag == column
	case r.collector != nil: // pgx leaves underscores out
		return strings.EqualFold(strings.ReplaceAll(field.Name(), "_", ""), strings.ReplaceAll(column, "_", ""))
	}
	return strings.ToLower(field.Name()) == column
}
