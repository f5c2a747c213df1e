package ormfix

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/unshare"
)

const convertedKey guard.Reason = "the database converts the column to compare it with the key"

// A Read is a query for one key, with the description that its leaf is building.
type Read struct {
	*plan.Site
	*bykeys.Query

	// Dest is the pointer that the call fills, if any.
	Dest ast.Expr

	// Pure reports whether the batch may repeat the call of a function, such as a predicate's.
	Pure func(*types.Func) bool
}

// NewRead starts the description of the site's call.
func NewRead(site *plan.Site) *Read {
	return &Read{Site: site, Query: &bykeys.Query{Outcome: site.Call}}
}

// AssumeFewRows is for a query that stops after a few rows of its key.
func (r *Read) AssumeFewRows(otherwise *guard.Refusal) { r.Assume(plan.FewRowsEach, otherwise) }

// Copy notes that the batch repeats the handle, and all arguments of the links but the key and the destination.
func (r *Read) Copy(handle ast.Expr, links []Link) {
	r.Copied = append(r.Copied, handle)
	for _, link := range links {
		for _, arg := range link.Args {
			if !plan.Encloses(arg, r.Key) && arg != r.Dest {
				r.Copied = append(r.Copied, arg)
			}
		}
	}
}

// CheckArguments refuses those that the batch cannot repeat, or that may hold SQL.
func (r *Read) CheckArguments(args ...ast.Expr) *guard.Refusal {
	for _, arg := range args {
		if refusal := r.checkArgument(arg); refusal != nil {
			return refusal
		}
	}
	return nil
}

func (r *Read) checkArgument(e ast.Expr) *guard.Refusal {
	t := r.Info.TypeOf(e)
	if isSQL(t) {
		return plan.NotPlain.Refuse("orm-argument-is-sql", e)
	}
	if r.Info.Types[e].Value != nil || Blank(r.Index, e) != nil {
		return nil
	}
	if call, ok := ast.Unparen(e).(*ast.CallExpr); ok && r.Pure != nil {
		if fn := typeutil.StaticCallee(r.Info, call); fn != nil && fn.Pkg() != nil && fn.Signature().Recv() == nil && r.Pure(fn) {
			return r.CheckArguments(call.Args...)
		}
	}
	if !isPlain(elementOf(t)) && plan.TypeName(t) != "context.Context" {
		return plan.NotPlain.Refuse("orm-argument-not-plain", e)
	}
	return plan.SeveralKeys.RefuseIf("orm-argument-varies", e, r.Varies(e))
}

func elementOf(t types.Type) types.Type {
	if list, ok := t.Underlying().(*types.Slice); ok {
		return list.Elem()
	}
	return t
}

// isPlain reports whether a value can be sent as it is, and copied by assignment.
func isPlain(t types.Type) bool {
	return plan.IsFlat(t) && !types.IsInterface(t) && t != types.Typ[types.UntypedNil]
}

// isSQL recognises a type such as bun.Safe, or a list of them, whose values go into the statement as they are.
func isSQL(t types.Type) bool {
	t = elementOf(t)
	_, basic := t.Underlying().(*types.Basic)
	return basic && plan.HasMethod(t, "AppendQuery") && TypeName(t) != "Ident"
}

// KindOf judges the type of a key, or of a pointer to one.
func KindOf(t types.Type) bykeys.KeyKind { return bykeys.KindOf(model.Deref(t)) }

// KeyKind is that of the query's key.
func (r *Read) KeyKind() bykeys.KeyKind { return KindOf(r.Info.TypeOf(r.Key)) }

// CheckKey refuses a query that has no key, or one that Go cannot match with its rows.
func (r *Read) CheckKey() *guard.Refusal {
	if r.Key == nil {
		return plan.NoKey.Refuse("orm-no-key", r.Call)
	}
	return plan.KeyType.RefuseIf("orm-key-type", r.Key, r.KeyKind() == bykeys.NoKey || isSQL(r.Info.TypeOf(r.Key)))
}

// CheckKeyField refuses a number that is compared with text: to MySQL both "1" and "01" equal 1.
func (r *Read) CheckKeyField(field *model.Field) *guard.Refusal {
	isText := field != nil && KindOf(field.Var.Type()) == bykeys.Text
	return convertedKey.RefuseIf("orm-key-against-text-column", r.Key, isText && r.KeyKind() != bykeys.Text)
}

// HoldsKey reports whether the key can be read from a field.
func (r *Read) HoldsKey(field *model.Field) bool {
	return field != nil && bykeys.HoldsKey(field.Var.Type(), r.Info.TypeOf(r.Key))
}

// CheckAddedColumns refuses a query in which a column that the batch adds would be taken for one of the table's.
func (r *Read) CheckAddedColumns(links []Link, columns []*model.Field) *guard.Refusal {
	isNamed := slices.ContainsFunc(columns, func(f *model.Field) bool { return addedColumn.MatchString(f.Column) })
	for _, link := range links {
		for _, arg := range link.Args {
			text, _ := String(r.Index, arg)
			isNamed = isNamed || addedColumn.MatchString(text)
		}
	}
	return HiddenKey.RefuseIf("orm-column-has-name-of-added", r.Call, isNamed)
}

// SetDest notes the pointer that the call fills, and whether that is a list. It returns the type of a row, or nil.
func (r *Read) SetDest(dest ast.Expr) types.Type {
	pointer, ok := r.Info.TypeOf(dest).(*types.Pointer)
	if !ok {
		return nil
	}
	r.Dest, r.Dests = dest, []ast.Expr{dest}
	if list, ok := pointer.Elem().Underlying().(*types.Slice); ok {
		r.Shape = bykeys.List
		return model.Deref(list.Elem())
	}
	if pointer.Elem() != model.Deref(pointer.Elem()) {
		return nil
	}
	return pointer.Elem()
}

// FillsOnly notes that the query sets nothing in a row but its columns. A copy can leave the rest, such as relations.
func (r *Read) FillsOnly(row types.Type, columns []*model.Field) {
	r.Shares = func(t types.Type) (shares unshare.Shares, ok bool) {
		if !types.Identical(t, row) {
			return unshare.Through(t, r.Shares)
		}
		for _, field := range columns {
			own, ok := unshare.Shallow(field.Var.Type(), isPlain)
			if !ok {
				return nil, false
			}
			shares = append(shares, own.At(field.Path)...)
		}
		return shares, true
	}
}

// IsList reports whether a key has a list of rows.
func (r *Read) IsList() bool { return r.Shape == bykeys.List }

// DestVar returns the variable that is the destination, or that points to it.
func (r *Read) DestVar() *types.Var { return r.Var(cmp.Or(plan.AddressOf(r.Dest), r.Dest)) }

// ReadLimit returns the argument of Limit. The batch keeps that many rows of each key, and sends no limit.
func (r *Read) ReadLimit(link Link) (int64, *guard.Refusal) {
	limit := Positive(r.Index, link.Args[0])
	if limit == 0 {
		return 0, plan.Limits.Refuse("orm-limit-not-constant", link.CallExpr)
	}
	// It must not take the last use of an import with it.
	return limit, plan.Limits.RefuseIf("orm-limit-imported", link.CallExpr, r.namesImport(link.Args[0]))
}
