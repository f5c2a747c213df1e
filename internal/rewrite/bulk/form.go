package bulk

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

func (fn *function) declare() *guard.Refusal {
	if fn.Edits.MayHaveVariant(fn.decl) {
		return bykeys.OtherBuilds.Refuse("write-other-builds", fn.decl.Name)
	}
	var below *bykeys.Batch
	if fn.step.form != nil {
		below = fn.step.form.Batch
	}
	batch, refusal := fn.fixer.module.DeclarePlural(fn.Plural, below, fn.body)
	if existing := fn.Existing(); refusal != nil && existing != nil && fn.fixer.writesAlike(fn.Plural, existing) {
		batch, refusal, fn.form.TakesEmpty = &bykeys.Batch{Name: fn.Name}, nil, false // it may take an empty list for no filter
		fn.form.Traits.Assumes = append(fn.form.Traits.Assumes, fmt.Sprintf("%s does for a list of any length what %s does for each", fn.Name, fn.Func.Name()))
	}
	fn.form.Batch = batch
	return refusal
}

// body spells the statements of the form for a list. names are those in use.
func (fn *function) body(fix *edit.Fix, given string, names edit.Names) string {
	var code strings.Builder
	s, list := fn.step, given
	if fn.needsElement() {
		fmt.Fprintf(&code, "if len(%s) == 0 {\nreturn nil\n}\n", given)
	}
	for _, stmt := range fn.head {
		code.WriteString(fn.copyOf(fix, stmt))
	}
	if !fn.handsListOn() {
		list = names.Take(fn.listName(names))
		code.WriteString(s.declare(fix, list, given) + fn.forEach(fix, given, names, list))
	} else if len(fn.each) > 0 {
		code.WriteString(fn.forEach(fix, given, names, ""))
	}
	isGone := func(v *types.Var) bool {
		return v.Kind() == types.LocalVar && !slices.ContainsFunc(fn.head, func(stmt ast.Stmt) bool { return plan.Within(stmt, v.Pos()) })
	}
	return code.String() + fn.fixer.sending(s, fix, list, isGone).ending()
}

func (fn *function) copyOf(fix *edit.Fix, stmt ast.Stmt) string {
	return fix.CommentsAbove(stmt) + withChanges(fix, stmt, droppedResults(fn.decl)) + fix.Source(stmt.End(), stmt) + "\n"
}

// handsListOn reports whether the step can take the list that the function is given.
func (fn *function) handsListOn() bool {
	isAsGiven := fn.Field != nil || fn.Var(fn.step.Values[0]) == fn.param
	isChanged := func(use *ast.Ident) bool { // not only what it points to
		return fn.Overwrites(use) || model.Deref(fn.param.Type()) == fn.param.Type() && fn.MayChangeAt(use)
	}
	return isAsGiven && !slices.ContainsFunc(fn.Uses(fn.param), isChanged) && fn.step.isGivenAsItIs(types.NewSlice(fn.Element()))
}

func (fn *function) listName(names edit.Names) string {
	switch s := fn.step; {
	case s.Queue == nil && s.Element == nil:
		return "args"
	case names[s.listName()]:
		return "rows"
	default:
		return s.listName()
	}
}

// forEach spells the loop over what the function is given. It fills a list, unless that is "".
func (fn *function) forEach(fix *edit.Fix, given string, names edit.Names, list string) string {
	if fn.Field != nil {
		return fmt.Sprintf("for _, %[1]s := range %[2]s {\n%[3]s = append(%[3]s, %[1]s)\n}\n", names.Take(fn.Noun()), given, list)
	}
	name := fn.param.Name()
	var code strings.Builder
	fmt.Fprintf(&code, "for _, %s := range %s {\n", name, given)
	if !fix.AtLeast("go1.22") && !fn.step.Copies && slices.ContainsFunc(fn.Uses(fn.param), fn.IsAddressed) {
		code.WriteString(name + " := " + name + "\n")
	}
	for _, stmt := range fn.each {
		code.WriteString(fn.copyOf(fix, stmt))
	}
	if list != "" {
		code.WriteString(fn.step.add(fix, list))
	}
	return code.String() + "}\n"
}
