package bykeys

import (
	"go/constant"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// A getter takes its condition as an argument. It gets a many-keys form for each column that it is asked for:
//
//	func UserGet(ctx context.Context, where string, args ...any) (*User, error)
//	UserGet(ctx, "id = ?", id)  →  UserGetByIDs(ctx, ids)
type getter struct {
	condition string     // "id = ?"
	argument  types.Type // of the key
}

var equality = regexp.MustCompile(`^\s*([A-Za-z_]\w*)\s*=\s*\?\s*$`)

func (g getter) column() string { return strings.TrimSuffix(g.condition, " = ?") }

// position is that of the keys among the parameters of the many-keys form, which has none for a condition.
func (r request) position() int {
	if r.condition != "" {
		return r.key - 1
	}
	return r.key
}

// readCondition reports whether a variadic call ends in a constant equality and its key.
func (c *call) readCondition(site *plan.Site) bool {
	if c.key == 0 || c.key != len(c.Args)-1 || site.Spreads(c.CallExpr) || workspace.InterfaceOf(c.fn) != nil {
		return false
	}
	text := site.Info.Types[c.Args[c.key-1]].Value
	if text == nil || text.Kind() != constant.String {
		return false
	}
	match := equality.FindStringSubmatch(constant.StringVal(text))
	if match != nil {
		c.getter = getter{match[1] + " = ?", site.Info.TypeOf(c.keyExpr)}
	}
	return match != nil
}

// assumeCondition makes the getter read as if the condition and the key were written in its query.
func (f *reading) assumeCondition() *guard.Refusal {
	where := f.fn.Signature().Params().At(f.key - 1)
	if len(f.Uses(where)) != 1 || len(f.Uses(f.param)) != 1 || f.Statement(f.Uses(where)[0]) != f.Statement(f.Uses(f.param)[0]) {
		return notOneQuery.Refuse("bykeys-condition-used-otherwise", f.decl.Name)
	}
	given := *f.Package
	given.Index = f.Given(where, f.condition, f.param, f.argument)
	f.Package = &given
	return nil
}

// onlyNamesCondition finds func UserGetByID(ctx, id) { return UserGet(ctx, "id = ?", id) }, whose many-keys form is the getter's.
func (f *reading) onlyNamesCondition() bool {
	next := f.query.next
	if next == nil || next.condition == "" || next.name != f.name || next.fn.Pkg() != f.fn.Pkg() || ownerOf(next.fn) != ownerOf(f.fn) {
		return false
	}
	var handed []*types.Var
	for _, arg := range slices.Delete(slices.Clone(next.Args), next.key-1, next.key) {
		handed = append(handed, f.Var(arg))
	}
	handsOn := slices.Equal(handed, slices.Collect(f.fn.Signature().Params().Variables())) && f.Var(next.receiver) == f.fn.Signature().Recv()
	return handsOn && len(f.decl.Body.List) == 1 && f.returnsRowsAsTheyAre() && types.Identical(next.fn.Signature().Results(), f.fn.Signature().Results())
}
