package xormfix

import (
	"go/ast"
	"go/constant"
	"go/types"
	"regexp"
	"slices"
	"strconv"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bulk"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// WriteLeaf implements bulk.Leaf for Insert, and for a Delete or Update by one key.
func WriteLeaf(site *plan.Site) (*bulk.Write, *guard.Refusal) {
	last, ok := ormfix.LinkOf(site.Index, site.Call)
	if !ok || len(last.Args) != 1 || last.Ellipsis.IsValid() || !slices.Contains([]string{"Insert", "Delete", "Update"}, last.Name) ||
		catalog.Match(catalog.Callee{Func: last.Func, Receiver: site.Info.TypeOf(last.Receiver)}).Library != catalog.Xorm {
		return nil, nil
	}
	m := model.Xorm(site.Info.TypeOf(last.Args[0]))
	switch {
	case m == nil || m.HasTag("version"):
		return nil, bulk.NoBulkForm.Refuse("xorm-write-model-unknown", last.Args[0])
	case m.HasHook([]string{"Before" + last.Name, "After" + last.Name}):
		return nil, plan.Hooks.Refuse("xorm-write-hook", last.CallExpr)
	}
	var steps []ormfix.Link
	for link, ok := ormfix.LinkOf(site.Index, last.Receiver); ok && ormfix.TypeName(site.Info.TypeOf(link.CallExpr)) == "Session"; link, ok = ormfix.LinkOf(site.Index, link.Receiver) {
		steps = append(steps, link)
	}
	read, known := byKey, []string{"Context", "Table", "ID", "Where", "And", "Cols", "Unscoped"}
	if last.Name == "Insert" {
		read, known = insert, known[:2]
	}
	for _, link := range steps {
		if !slices.Contains(known, link.Name) {
			return nil, bulk.NoBulkForm.Refuse("xorm-write-step-unknown", link.CallExpr)
		}
	}
	w, refusal := read(site, m, steps, last)
	if w != nil && (m.HasTag("created") || m.HasTag("updated") || m.HasTag("deleted")) {
		w.Assumes = append(w.Assumes, bulk.SharedTimestamp)
	}
	return w, refusal
}

// insert gives Insert a slice. xorm takes the columns from its first row, and sets no key.
func insert(site *plan.Site, m *model.XormModel, _ []ormfix.Link, last ormfix.Link) (*bulk.Write, *guard.Refusal) {
	row := last.Args[0]
	w, refusal := bulk.OfRow(site, row, m.Model, m.PrimaryKey())
	if refusal != nil {
		return nil, refusal
	}
	w.Fills.Loses = m.PrimaryKey() != nil
	w.Assumes = append(w.Assumes, "all rows or none set their key")
	w.Spell = func(s *bulk.Sender) (string, []edit.Part) { return "", []edit.Part{bulk.Replacing(row, s.List)} }
	return w, nil
}

var equalsParameter = regexp.MustCompile(`^\s*(\w+)\s*=\s*\?\s*$`)

// byKey turns ID(key) or Where("column = ?", key) into In. The bean must be the same for all keys.
func byKey(site *plan.Site, m *model.XormModel, steps []ormfix.Link, last ormfix.Link) (*bulk.Write, *guard.Refusal) {
	bean := last.Args[0]
	at := slices.IndexFunc(steps, func(link ormfix.Link) bool { return slices.ContainsFunc(link.Args, site.Varies) })
	if at < 0 || site.Varies(bean) {
		return nil, bulk.NoBulkForm.Refuse("xorm-write-bean-varies", bean)
	}
	link, column, isGuess := steps[at], "", false
	switch text := site.Info.Types[link.Args[0]].Value; {
	case link.Name == "ID" && m.PrimaryKey() != nil:
		column, isGuess = m.PrimaryKey().Column, !m.IsNamed(m.PrimaryKey())
	case len(link.Args) == 2 && text != nil && text.Kind() == constant.String && equalsParameter.MatchString(constant.StringVal(text)):
		column = equalsParameter.FindStringSubmatch(constant.StringVal(text))[1]
	default:
		return nil, plan.KeyNotEquated.Refuse("xorm-write-key-not-equated", link.CallExpr)
	}
	key := link.Args[len(link.Args)-1]
	w, refusal := bulk.ByKey(last.Name, key, types.Default(site.Info.TypeOf(key)), column)
	if refusal != nil {
		return nil, refusal
	}
	if isGuess {
		w.Assumes = append(w.Assumes, "the key's column is called "+column)
	}
	w.Spell = func(s *bulk.Sender) (string, []edit.Part) {
		method, _ := link.Fun.(*ast.SelectorExpr)
		return "", []edit.Part{{From: method.Sel.Pos(), To: link.End(), Code: "In(" + strconv.Quote(column) + ", " + s.List + ")"}}
	}
	return w, nil
}
