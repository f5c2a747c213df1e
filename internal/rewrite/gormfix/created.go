package gormfix

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// checkEarlierKeys refuses rows[i].ParentID = rows[i-1].ID: no row has its key until the loop is over.
func (w *write) checkEarlierKeys() *guard.Refusal {
	key := w.model.PrimaryKey()
	if key == nil {
		return nil
	}
	level := levelOf(w.site, w.site.Loop.Stmt)
	for _, use := range w.site.Uses(key.Var) {
		field, ok := w.site.Parent(use).(*ast.SelectorExpr)
		if !ok || !plan.Within(w.site.Loop.Body, use.Pos()) || !w.isRow(field.X) || level != nil && level.isElement(field.X) {
			continue
		}
		if v := w.site.Var(field.X); v == nil || w.isSetInLoop(v) || w.isLocal(v) && !w.site.Overwrites(field) {
			return notLast.Refuse("gorm-create-reads-earlier-key", field)
		}
	}
	return nil
}

func (w *write) isRow(e ast.Expr) bool {
	return types.Identical(model.Deref(w.site.Info.TypeOf(e)), model.Deref(w.itemType))
}

// checkBuffers refuses a slice, map or pointer that the loop fills anew for each row. The collected
// rows would all hold its last content.
func (w *write) checkBuffers() *guard.Refusal {
	for n := range ast.Preorder(w.site.Loop.Body) {
		id, _ := n.(*ast.Ident)
		v, ok := w.site.Info.Uses[id].(*types.Var)
		if ok && !v.IsField() && !plan.Within(w.site.Loop.Stmt, v.Pos()) && w.isColumnType(v.Type()) && w.refills(id) {
			return plan.ReusedDest.Refuse("gorm-create-shares-buffer", id)
		}
	}
	return nil
}

func (w *write) isColumnType(t types.Type) bool {
	return !plan.IsFlat(t) && slices.ContainsFunc(w.model.Columns, func(f *model.Field) bool { return types.ConvertibleTo(t, f.Var.Type()) })
}

// refills reports whether a use of a variable may change what it refers to.
func (w *write) refills(use *ast.Ident) bool {
	switch parent := w.site.Parent(use).(type) {
	case *ast.IndexExpr:
		return w.site.Overwrites(parent)
	case *ast.StarExpr:
		return w.site.Overwrites(parent)
	case *ast.SelectorExpr:
		return w.site.Overwrites(parent)
	case *ast.CallExpr:
		return w.site.Builtin(parent) != "len" && !w.site.Info.Types[parent.Fun].IsType()
	}
	return plan.Is[*ast.SliceExpr](w.site.Parent(use))
}
