package bulk

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// spareParameters leaves room for the arguments that do not vary, and for what callbacks add.
const spareParameters = 100

// listName gives ownerIDs for a key, and args for a list of any values.
func (s *step) listName() string {
	if s.Queue != nil {
		return "batch"
	}
	return edit.Unexported(edit.Plural(edit.Exported(s.Noun)))
}

// declare spells the declaration of the list. It gets a capacity if length names a slice with one element for each.
func (s *step) declare(fix *edit.Fix, list, length string) string {
	if s.Queue != nil {
		return fmt.Sprintf("%s := &%s{}\n", list, s.spellType(fix, s.Queue.Type))
	}
	element := fix.Any()
	if s.Element != nil {
		element = s.spellType(fix, s.Element)
	}
	fix.NeedAt(s.Pos(), "append", "len", "make")
	if length == "" || len(s.Values) > 1 {
		return fmt.Sprintf("var %s []%s\n", list, element)
	}
	return fmt.Sprintf("%s := make([]%s, 0, len(%s))\n", list, element, length)
}

func (s *step) spellType(fix *edit.Fix, t types.Type) string {
	spelled := fix.Type(t)
	fix.NeedAt(s.Pos(), spelled)
	return spelled
}

// add spells the statement that puts an element's values on the list.
func (s *step) add(fix *edit.Fix, list string) string {
	first, last := s.Values[0], s.Values[len(s.Values)-1]
	values := fmt.Sprintf(cmp.Or(s.Format, "%s"), fix.Substitute(first.Pos(), last.End()))
	if s.Queue != nil {
		return fmt.Sprintf("%s.Queue(%s)\n", list, values)
	}
	return fmt.Sprintf("%[1]s = append(%[1]s, %s)\n", list, values)
}

// isGivenAsItIs reports whether a slice could be the list, if the one value is its element.
func (s *step) isGivenAsItIs(slice types.Type) bool {
	return s.Element != nil && s.Format == "" && !s.Copies && types.Identical(slice, types.NewSlice(s.Element))
}

// A sending spells a step for a list.
type sending struct {
	*step
	*Sender
	isGone  func(*types.Var) bool // its declaration is not in sight
	setup   string
	changes []edit.Part
}

func (f *Fixer) sending(s *step, fix *edit.Fix, list string, isGone func(*types.Var) bool) *sending {
	scope := edit.Names{list: true, "slices": true, "strings": true, "strconv": true, "fmt": true}
	for _, n := range s.moved() {
		if id, ok := n.(*ast.Ident); ok {
			scope[id.Name] = true
		}
	}
	size := min(f.batchSize, (emit.MaxParameters-spareParameters)/max(1, s.Parameters))
	return &sending{step: s, isGone: isGone, Sender: &Sender{Fix: fix, List: list, Size: size, scope: scope, names: map[string]string{}}}
}

func (s *sending) isChunked() bool { return s.Parameters > 0 && !s.TakesEmpty }

// inChunks spells a loop that sends each chunk.
func (s *sending) inChunks() string {
	header, chunk := emit.ChunkLoop(s.Fix, s.Name, s.List, s.Size*len(s.Values))
	if s.List = s.Name("chunk"); chunk != s.List {
		header += "\n" + s.List + " := " + chunk
	}
	stmts := s.statements()
	if s.exit != nil {
		stmts = s.withoutExit(stmts)
	}
	return header + "\n" + s.setup + strings.Join(stmts, "\n") + "\n}\n"
}

// afterLoop spells statements that declare nothing in the block of the loop.
func (s *sending) afterLoop() string {
	if s.isChunked() {
		return s.inChunks()
	}
	stmts := s.statements()
	if s.TakesEmpty && s.operator() == token.DEFINE {
		stmts = merged(stmts)
	}
	code := strings.Join(stmts, "\n") + "\n"
	switch {
	case s.Queue != nil:
		return fmt.Sprintf("if %s.Len() > 0 {\n%s}\n", s.List, code)
	case !s.TakesEmpty, s.needsElement(), len(stmts) > 1 && s.operator() == token.DEFINE, len(stmts) > 2:
		return fmt.Sprintf("if len(%s) > 0 {\n%s}\n", s.List, code)
	}
	return code
}

// ending spells the last statements of a function.
func (s *sending) ending() string {
	if s.isChunked() {
		return s.inChunks() + "return nil\n"
	}
	code := strings.Join(s.statements(), "\n") + "\n"
	if s.exit == nil {
		code += "return nil\n"
	}
	return code
}

// statements spells those of the step for the list.
func (s *sending) statements() (stmts []string) {
	s.setup, s.changes = s.Spell(s.Sender)
	s.changes = append(s.changes, s.cuts...)
	for _, test := range s.counts {
		s.changes = append(s.changes, edit.Part{From: test.OpPos, To: test.End(), Code: "!= int64(len(" + s.List + "))"})
	}
	if s.assign != nil {
		s.changes = append(s.changes, edit.Part{From: s.assign.TokPos, To: s.assign.Rhs[0].Pos(), Code: s.operator().String() + " "})
	}
	if s.assign != nil && len(s.assign.Lhs) == 2 {
		s.dropValue()
	}
	if s.site.Loop.IsFunction() {
		s.changes = append(s.changes, droppedResults(s.site.Func)...)
	}
	slices.SortStableFunc(s.changes, func(a, b edit.Part) int { return cmp.Compare(a.From, b.From) })
	if s.isBare && s.OnlyError {
		return []string{"if err := " + s.changed(s.site.Call) + "; err != nil {\nreturn err\n}"}
	} else if s.isBare {
		return []string{"if _, err := " + s.changed(s.site.Call) + "; err != nil {\nreturn err\n}"}
	}
	for _, stmt := range s.stmts {
		stmts = append(stmts, s.changed(stmt))
	}
	return stmts
}

// dropValue leaves out the call's first result if there is none now, or if no check needs it.
func (s *sending) dropValue() {
	value := s.assign.Lhs[0]
	isUse := func(n ast.Node) bool {
		id, ok := n.(*ast.Ident)
		return ok && id != value && s.site.Var(id) == s.site.Var(value)
	}
	if s.OnlyError {
		s.changes = append(s.changes, edit.Part{From: value.Pos(), To: s.assign.Lhs[1].Pos()})
	} else if s.isOutcome(value) && !slices.ContainsFunc(s.moved(), isUse) {
		s.changes = append(s.changes, Replacing(value, "_"))
	}
}

// droppedResults turns each return of (T, error) into one of the error.
func droppedResults(decl *ast.FuncDecl) (changes []edit.Part) {
	ast.Inspect(decl.Body, func(n ast.Node) bool {
		if exit, ok := n.(*ast.ReturnStmt); ok && len(exit.Results) == 2 {
			changes = append(changes, edit.Part{From: exit.Results[0].Pos(), To: exit.Results[1].Pos()})
		}
		return !plan.Is[*ast.FuncLit](n)
	})
	return changes
}

func (s *sending) changed(n ast.Node) string { return withChanges(s.Fix, n, s.changes) }

// withChanges spells a node with those of the changes, which are in order, that lie within it.
func withChanges(fix *edit.Fix, n ast.Node, changes []edit.Part) string {
	outside := func(part edit.Part) bool { return part.From < n.Pos() || n.End() < part.To }
	return fix.Substitute(n.Pos(), n.End(), slices.DeleteFunc(slices.Clone(changes), outside)...)
}

func (s *sending) operator() token.Token {
	if s.assign == nil {
		return token.ILLEGAL
	}
	if slices.ContainsFunc(s.assign.Lhs, func(target ast.Expr) bool { return s.isOutcome(target) && s.isGone(s.site.Var(target)) }) {
		return token.DEFINE
	}
	return s.assign.Tok
}

// withoutExit lets only a failure return, as the next chunk has to follow.
func (s *sending) withoutExit(stmts []string) []string {
	last, result := len(stmts)-1, errorOf(s.exit)
	if stmts[last] = fmt.Sprintf("if err := %s; err != nil {\nreturn err\n}", s.changed(result)); s.isError(result) && !plan.Encloses(result, s.site.Call) {
		stmts[last] = fmt.Sprintf("if %[1]s != nil {\nreturn %[1]s\n}", s.Text(result))
		return merged(stmts)
	}
	return stmts
}

// merged makes an assignment the initialiser of its only check.
func merged(stmts []string) []string {
	if len(stmts) != 2 {
		return stmts
	}
	check, isIf := strings.CutPrefix(stmts[1], "if ")
	if header, _, _ := strings.Cut(check, "\n"); !isIf || strings.Contains(header, ";") {
		return stmts
	}
	return []string{"if " + stmts[0] + "; " + check}
}
