package rowhook

import (
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
)

// A hook is a method that a library calls for each row, if it has one of these signatures.
type hook struct {
	name       string
	signatures []string // without the name, as catalog.Signature spells them
}

var (
	afterFind = hook{"AfterFind", []string{"(*gorm.DB) (error)"}}

	afterScanRow = hook{"AfterScanRow", []string{"(context.Context) (error)"}}

	hooks = map[*catalog.Library][]hook{
		catalog.GORM: {afterFind},
		catalog.JinzhuGORM: {{"AfterFind", []string{
			"() ()", "() (error)", "(*gorm.DB) ()", "(*gorm.DB) (error)", "(*gorm.Scope) ()", "(*gorm.Scope) (error)",
		}}},
		catalog.Xorm: {
			{"AfterLoad", []string{"() ()", "(*xorm.Session) ()"}},
			{"AfterSet", []string{"(string, xorm.Cell) ()"}},
			{"BeforeSet", []string{"(string, xorm.Cell) ()"}},
		},
		catalog.Bun: {afterScanRow, {"BeforeScanRow", afterScanRow.signatures}},
	}

	hookRemedies = map[*catalog.Library]string{
		catalog.GORM:       "take the query out of the hook and use Preload, or skip hooks with Session(&gorm.Session{SkipHooks: true})",
		catalog.JinzhuGORM: "take the query out of the hook and use Preload",
		catalog.Xorm:       "take the query out of the hook and load for the whole list with In",
		catalog.Bun:        "take the query out of the hook and use Relation",
	}
)

// on returns the type's method for the hook, or nil.
func (h hook) on(t types.Type) *types.Func {
	method := methodOf(t, h.name)
	if method == nil || !slices.Contains(h.signatures, strings.TrimPrefix(catalog.Signature(method), h.name)) {
		return nil
	}
	return method
}

// hookCause finds a hook of the row that queries. A query that only fills a missing field does not
// count if the field is among those that were loaded.
func (c *checker) hookCause(library *catalog.Library, among []hook, row types.Type, loaded []string) *cause {
	for _, h := range among {
		for _, sent := range c.sends(h.on(row)) {
			if sent.Lazy != "" && slices.Contains(loaded, sent.Lazy[strings.LastIndex(sent.Lazy, ".")+1:]) {
				continue
			}
			remedy := hookRemedies[library]
			if sent.Query.Write {
				remedy = "take the write out of the hook and send one for the whole list"
			}
			return &cause{"the hook " + typeName(row) + "." + h.name, remedy, sent}
		}
	}
	return nil
}
