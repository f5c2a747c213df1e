package ormfix

import (
	"fmt"
	"go/ast"
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/unshare"
)

// The columns that a batch adds. Their prefix keeps them apart from those of the tables, which the
// model may not all show.
const (
	KeyAlias      = "nplusonelint_key"
	TotalAlias    = "nplusonelint_total"
	PositionAlias = "nplusonelint_position"
)

// A Destination is a struct, or a slice of structs, that a call fills.
type Destination struct {
	Row      types.Type
	Many     bool
	Pointers bool // the slice holds them

	// Field holds the key in a row. If it is nil, the batch selects the key as KeyAlias.
	Field  *model.Field
	Unique bool

	shares unshare.Shares
}

// SetDest notes the pointer that the call fills. It returns nil if that is none.
func (r *Read) SetDest(dest ast.Expr) *Destination {
	pointer, ok := r.Info.TypeOf(dest).(*types.Pointer)
	if !ok {
		return nil
	}
	r.Dest = dest
	if list, ok := pointer.Elem().Underlying().(*types.Slice); ok {
		row := model.Deref(list.Elem())
		return &Destination{Row: row, Many: true, Pointers: row != list.Elem()}
	}
	if pointer.Elem() != model.Deref(pointer.Elem()) {
		return nil
	}
	return &Destination{Row: pointer.Elem()}
}

// DestVar returns the variable that is the destination, or that points to it.
func (r *Read) DestVar() *types.Var {
	if target := plan.AddressOf(r.Dest); target != nil {
		return r.Var(target)
	}
	return r.Var(r.Dest)
}

// CheckRows judges the key and the copying of rows. anyRow says that any one row of the key will do.
func (r *Read) CheckRows(d *Destination, m *model.Model, anyRow bool) (refusal *guard.Refusal) {
	kind := KindOf(r.KeyType())
	if d.Field != nil && kind != Text && KindOf(d.Field.Var.Type()) == Text {
		return TextKey.Refuse("orm-key-against-text-column", r.Key)
	}
	if d.Field != nil && !Converts(d.Field.Var.Type(), r.KeyType()) {
		d.Field = nil
	}
	switch {
	case kind != Text, r.IsFollowing():
	case !d.Many && (anyRow || d.Unique):
		r.MatchOneByText(r.missEndsLoop())
	default:
		r.MatchAllByText()
	}
	r.Many = d.Many && !d.Unique
	if r.Subject = m.Name; d.Many {
		r.Subject = edit.Plural(m.Name)
	}
	if !r.IsFollowing() && !r.OnlyReads(r.DestVar()) {
		d.shares, refusal = r.SharesAmong(m.Columns)
	}
	return refusal
}

// RowCode spells all but the fetch of a loader that fills a destination. wrapper is the type of a
// row with the key beside it, in the field BatchKey, and inner is its other field. missing is the
// return for a key with no row, and hit is the result beside a nil error.
func (w *Writer) RowCode(d *Destination, wrapper, inner, missing, hit string) Code {
	c := Code{Row: w.Type(d.Row), Value: w.Type(d.Row), Entry: "row", Original: w.Original}
	key, row := "$row.BatchKey", "$row."+inner
	if d.Field != nil {
		key, row = w.KeyOf("$row"+d.Field.Path, d.Field.Var.Type()), "$row"
	} else {
		c.Row = wrapper
	}
	if d.Many {
		c.Value, c.Store, c.Entry, c.Answer = "[]"+c.Value, StoreAll(key, row), "rows", w.appendRows(d)+w.Return(hit)
		return c
	}
	if w.read.RereadsMiss {
		missing, c.Rereads = Reread("the database may still match the key", w.Original()), true
	}
	c.Store = StoreFirst(key, row, d.Unique)
	c.Answer = fmt.Sprintf("if !$ok {\n%s\n}\n%s*$dest = $entry\n%s", missing, d.shares.Code("$entry", Variable), w.Return(hit))
	return c
}

func (w *Writer) appendRows(d *Destination) string {
	if !d.Pointers && len(d.shares) == 0 {
		return "*$dest = append(*$dest, $entry...)\n"
	}
	own, row := "", "$row"
	if d.Pointers {
		if row = "&$row"; !w.AtLeast("go1.22") {
			own = "$row := $row\n"
		}
	}
	return fmt.Sprintf("for _, $row := range $entry {\n%s%s*$dest = append(*$dest, %s)\n}\n", own, d.shares.Code("$row", Variable), row)
}

// TotalCode spells all but the fetch of a loader for a number that is zero for a key with no rows.
// The statement gives it as TotalAlias. tag spells the tag of a field for a column.
func (w *Writer) TotalCode(number string, tag func(column string) string) Code {
	return Code{
		Row:   fmt.Sprintf("struct {\nKey %s %s\nTotal %s %s\n}", w.Key(), tag(KeyAlias), number, tag(TotalAlias)),
		Value: number, Store: "$found[$row.Key] = $row.Total",
		Result: number, Zero: "0", Entry: "total", Answer: w.Return("$entry"), Original: w.Original,
	}
}

// AsExists makes the code for a count say whether it is above zero.
func (w *Writer) AsExists(c Code) Code {
	c.Result, c.Zero, c.Answer = "bool", "false", w.Return("$entry > 0")
	return c
}

// Original spells the call for one key.
func (w *Writer) Original() string { return w.Spell(w.read.Call, nil) }
