package bulk

import (
	"go/ast"
	"go/types"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// OnceForEachBatch is what every single statement for many rows assumes.
const OnceForEachBatch = "callbacks and statement triggers may run once for each batch"

// SharedTimestamp is what a write assumes that comes to read the clock once for many rows.
const SharedTimestamp = "rows may share a timestamp"

// ByKey starts the description of an UPDATE or DELETE. column is that of the key, in any spelling.
func ByKey(verb string, key ast.Expr, t types.Type, column string) (*Write, *guard.Refusal) {
	if bykeys.KindOf(t) == bykeys.NoKey {
		return nil, plan.KeyType.Refuse("write-key-type", key)
	}
	w := &Write{Values: []ast.Expr{key}, Element: t, Noun: column, Parameters: 1, IsByKey: true, IsUnique: strings.EqualFold(column, "id")}
	w.Verb, w.Assumes = verb, []string{"no foreign key or trigger depends on their order", OnceForEachBatch}
	return w, nil
}

// OfRow starts the description of an INSERT by an ORM, which is given the address of a row and sets the key in it.
// A row in a variable is copied, as the next element may use that again.
func OfRow(site *plan.Site, address ast.Expr, m *model.Model, key *model.Field) (*Write, *guard.Refusal) {
	t := site.Info.TypeOf(address)
	if model.Deref(t) == t {
		return nil, plan.Uncopyable.Refuse("write-row-not-pointer", address)
	}
	w := &Write{Values: []ast.Expr{address}, Element: t, Noun: m.Name, Parameters: max(1, len(m.Columns))}
	switch target := plan.AddressOf(address); {
	case plan.Is[*ast.CompositeLit](target), plan.Is[*ast.Ident](target):
		w.Values[0], w.Element, w.Copies = target, model.Deref(t), true
	case target == nil && !site.Varies(address):
		w.Format, w.Element, w.Copies = "*%s", model.Deref(t), true
	default:
		w.InPlace = true
	}
	w.Verb, w.Assumes, w.Fills = "Insert", []string{OnceForEachBatch}, &Filling{Row: m.Type}
	if key != nil {
		w.Fills.Key = key.Var
	}
	return w, nil
}

// WithoutKey returns the change that takes the key's entry out of a literal.
func WithoutKey(fix *edit.Fix, example *ormfix.Example) edit.Part {
	var kept []string
	for _, entry := range example.Literal.Elts {
		if !plan.Encloses(entry, example.Key) {
			kept = append(kept, fix.Text(entry))
		}
	}
	return edit.Part{From: example.Literal.Lbrace, To: example.Literal.End(), Code: "{" + strings.Join(kept, ", ") + "}"}
}
