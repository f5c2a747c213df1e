package gormfix

import (
	"go/ast"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
)

const onceForEachBatch = "callbacks and statement triggers may run once for each batch"

// assumeForCreate lists in the title what CreateInBatches does otherwise than the loop.
func (w *write) assumeForCreate(fix *edit.Fix) {
	fix.Assume("one bad row may fail all")
	fix.Assume("all rows or none set a key or a column with a default")
	fix.Assume("generated keys are consecutive") // where the database returns only one of them
	fix.Assume(onceForEachBatch)
	if len(w.model.Related) > 0 {
		fix.Assume("associations may be saved together")
	}
	if w.model.HasTimestamp() {
		fix.Assume("rows may share a timestamp")
	}
}

// assumeForDelete lists in the title what DELETE ... IN does otherwise than the loop.
func (w *write) assumeForDelete(fix *edit.Fix) {
	fix.Assume("the order of the deletes does not matter")
	fix.Assume("one bad key may fail its batch")
	fix.Assume(onceForEachBatch)
	if w.hasSubquery() {
		fix.Assume("no subquery reads the rows that are deleted")
	}
	if w.keyCall == nil {
		fix.Assume("every element has its key") // for one without, GORM drops the condition
	}
	if w.model.SoftDeletes() && !w.has("Unscoped") {
		fix.Assume("rows may share a time of deletion")
	}
}

func (w *write) hasSubquery() bool {
	args := slices.Clone(w.inline)
	for _, s := range w.steps {
		args = append(args, s.Args...)
	}
	return slices.ContainsFunc(args, func(arg ast.Expr) bool {
		text, _ := stringValue(w.site.Index, arg)
		return strings.Contains(strings.ToLower(text), "select") || isHandle(w.site.Info.TypeOf(arg))
	})
}
