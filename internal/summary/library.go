package summary

import (
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/loops"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// libraryCall adds what the catalog says of a call. Argument sql holds or carries the statement.
func (v *visit) libraryCall(known catalog.Call, callee *types.Func, sql int) {
	c := v.call
	how := effect{Key: v.allDeps(), Handle: v.allBases(), Concurrent: c.runsConcurrently()}
	switch known.Role {
	case catalog.Memoize:
		return
	case catalog.Each, catalog.Iterate:
		how.Each = v.iteratedList(known)
	}
	if known.Role.Sends() && len(c.args) > 0 {
		v.query(known, callee, sql)
	}
	for i, arg := range c.args {
		if arg.isFunc && !arg.isList {
			v.callBack(i, arg.from, how)
		}
	}
}

// iteratedList returns what a library function calls its callback for each element of.
func (v *visit) iteratedList(known catalog.Call) []origin {
	if slices.Contains(catalog.Libraries, known.Library) {
		return only(fromRows)
	}
	for _, arg := range v.call.args {
		if arg.isList {
			return arg.from
		}
	}
	return only(fromUnknown)
}

func (v *visit) query(known catalog.Call, callee *types.Func, sql int) {
	c := v.call
	e := effect{
		Query: Query{Library: known.Library.Name, Relation: c.relation, Write: known.Role == catalog.Write || known.Role == catalog.Exec},
		Chain: []finding.Step{c.step(known.Name)},
	}
	e.Query.Operation = catalog.OperationOf(known.Name)
	if c.known.Role.Sends() {
		e.uses = c.usesOf(c.allOperands())
	}
	if recv := callee.Signature().Recv(); recv != nil {
		e.Query.Pinned = catalog.IsPinned(recv.Type())
	}
	for i := range c.args {
		arg := &c.args[i]
		if arg.isHandle || i == 0 && callee.Signature().Recv() != nil {
			e.Handle |= arg.base
			e.onOpen = e.onOpen || arg.shares == loops.Connection
		}
		if arg.isText {
			e.Wording, e.Via = arg.varying(), arg.base&^loops.Inputs
		} else if !arg.isFunc {
			e.Key |= arg.varying()
		}
	}
	if sql < len(c.args) {
		e.Text, e.Query.Settled = c.args[sql].from, known.Role == catalog.Write
	}
	if v.readStatement(&e) {
		v.effects = append(v.effects, e)
	}
}

// readStatement lets the statement's verb decide the effect, unless a caller has yet to supply
// the text. It reports false for a statement that reads and writes no rows.
func (v *visit) readStatement(e *effect) bool {
	if len(e.Text) == 1 && e.Text[0].Kind == fromParam && v.call.in.within(e.Text[0].Name) {
		return true
	}
	return v.settleStatement(e)
}

func (p *Program) settleStatement(e *effect) bool {
	text, queued := p.statementOf(e.Text), p.onlyQueues(e.Text)
	for _, o := range p.resolve(e.Text) {
		if o.Kind == fromRelation {
			e.Query.Relation = o.Name
		}
	}
	if e.Text = nil; queued {
		return false
	}
	if text == "" || e.Query.Settled {
		return true
	}
	verb := sqltext.VerbOf(text)
	e.Query.Write = verb == sqltext.Write
	if operation := catalog.OperationOfText(sqltext.OneLine(text)); operation != catalog.AnyOperation {
		e.Query.Operation = operation
	}
	if !strings.HasSuffix(text, builtElsewhere) {
		e.Query.SQL = text
	}
	if !slices.Contains(sqltext.Tables(text), sqltext.Hole) {
		e.Key, e.Wording = e.Key|e.Wording, 0
	}
	return verb == sqltext.Read || verb == sqltext.Write
}
