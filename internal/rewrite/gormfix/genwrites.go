package gormfix

import (
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bulk"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// GenWriteLeaf implements bulk.Leaf for the code that GORM Gen writes:
//
//	q.Dog.WithContext(ctx).Where(q.Dog.ID.Eq(id)).Delete()
func GenWriteLeaf(site *plan.Site) (*bulk.Write, *guard.Refusal) {
	links := ormfix.Chain(site.Index, site.Call)
	if len(links) == 0 {
		return nil, nil
	}
	last := links[len(links)-1]
	sig := last.Func.Signature()
	if last.Name != "Delete" || !sig.Variadic() || sig.Results().Len() != 2 || plan.TypeName(sig.Results().At(0).Type()) != "gorm.io/gen.ResultInfo" {
		return nil, nil
	}
	m := model.GORM(elementOf(sig.Params().At(0).Type()))
	equals := varyingCondition(site, links)
	if m == nil || m.HasHook(model.DeleteHooks) || len(last.Args) > 0 || equals == nil {
		return nil, bulk.NoBulkForm.Refuse("gen-delete-not-by-key", site.Call)
	}
	key := equals.Args[0]
	w, refusal := bulk.ByKey("Delete", key, equals.Func.Signature().Params().At(0).Type(), edit.NameOf(equals.Receiver, "key"))
	if refusal != nil {
		return nil, refusal
	}
	if w.Tables = []string{m.Name}; m.SoftDeletes() {
		w.Assumes = append(w.Assumes, "rows may share a time of deletion")
	}
	w.Spell = func(s *bulk.Sender) (string, []edit.Part) {
		return "", []edit.Part{{From: equals.Receiver.End(), To: equals.End(), Code: ".In(" + s.List + "...)"}}
	}
	return w, nil
}

// varyingCondition returns the first column.Eq(key) of a chain that only filters, or nil.
func varyingCondition(site *plan.Site, links []ormfix.Link) (found *ormfix.Link) {
	for _, link := range links[:len(links)-1] {
		if !slices.Contains([]string{"WithContext", "Debug", "Unscoped", "Where"}, link.Name) {
			return nil
		}
		for _, arg := range link.Args {
			if equals, ok := ormfix.LinkOf(site.Index, arg); ok && found == nil && isGenEquals(equals) && site.Varies(equals.Args[0]) {
				found = &equals
			}
		}
	}
	return found
}

func isGenEquals(link ormfix.Link) bool {
	return link.Name == "Eq" && link.Func.Pkg().Path() == "gorm.io/gen/field"
}
