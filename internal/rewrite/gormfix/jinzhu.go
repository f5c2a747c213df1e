package gormfix

import (
	"go/ast"
	"go/types"
	"reflect"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// readJinzhuKey reads a condition that is no text. Of these, jinzhu/gorm has a form for many keys only for an integer.
func (f *filter) readJinzhuKey(s step, key ast.Expr) *guard.Refusal {
	t := f.site.Info.TypeOf(key)
	if !isUnnamed(t) || !isBasic(t, types.IsInteger) || !f.site.Varies(key) || !f.hasPlainPrimaryKey() {
		return plan.NotUnderstood.Refuse("jinzhu-condition-not-text", key)
	}
	name := f.model.PrimaryKey().Column
	return f.setKey(s, key, keyColumn{sql: verbatim(name), name: name}, name+f.inList())
}

func (f *filter) hasPlainPrimaryKey() bool {
	return f.model != nil && f.model.PrimaryKey() != nil && needsNoQuotes.MatchString(f.model.PrimaryKey().Column)
}

// checkJinzhu leaves the reads of whole rows that hold their key, and Count.
func (l *leaf) checkJinzhu() *guard.Refusal {
	switch {
	case !l.isJinzhu:
	case l.finisher.is("Count"): // the batch ends in Scan, which calls the hook of the blank model
		return plan.Hooks.RefuseIf("jinzhu-count-would-run-hook", l.finish, l.model != nil && l.model.HasHook(model.FindHooks))
	case !l.finisher.is("First", "Take", "Last", "Find") || l.allocates:
		return unknownStep.Refuse("jinzhu-finisher", l.finish)
	case l.keyField == nil || isMappedOtherwise(l.row, l.keyField):
		return keyNotInRow.Refuse("jinzhu-key-not-in-row", l.finish)
	case l.list || l.isUnique() || l.finisher.is("Take"):
	case l.finisher.is("Find"): // it keeps the last of them
		return plan.Uncopyable.Refuse("jinzhu-several-rows-into-one", l.finish)
	case !l.hasPlainPrimaryKey():
		return unknownModel.Refuse("jinzhu-order-unknown", l.finish)
	}
	return nil
}

// isMappedOtherwise finds what only jinzhu/gorm reads: a tag named sql, and embedded_prefix.
func isMappedOtherwise(m *model.Model, f *model.Field) bool {
	fields, _ := m.Type.Underlying().(*types.Struct)
	for i := range fields.NumFields() {
		tag := reflect.StructTag(strings.ToLower(fields.Tag(i)))
		isRenamed := strings.Contains(tag.Get("sql"), "-") || strings.Contains(tag.Get("sql"), "column")
		if fields.Field(i) == f.Var {
			return isRenamed
		}
		if fields.Field(i).Embedded() && (isRenamed || strings.Contains(string(tag), "embedded_prefix")) {
			return true
		}
	}
	return strings.Count(f.Path, ".") > 1
}
