package entfix

import (
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/eager"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// withEdge adds WithDogs to the query that loaded the parents, and reads Edges.Dogs in the loop.
var withEdge = eager.Library{IsRead: isRead, ReadAt: readEdge, CanLoad: canLoad, Spell: spellWith}

func readEdge(site *plan.Site) *eager.Read {
	q, links, refusal := newQuery(site)
	if refusal != nil || len(q.Own) > 0 || len(links) == 0 || len(links[0].Args) > 0 || !startsAtEntity(site.Index, links[0]) {
		return nil
	}
	e, ok := edgeOf(site.Index, links[0])
	// OnlyX would have to panic, which reading a field does not.
	isWhole := e.many && q.verb == "All" || !e.many && (q.verb == "First" || q.finisher.Name == "Only")
	if !ok || !isWhole || e.to != q.entity || e.from.isIntercepted(site.Index) || e.to.isIntercepted(site.Index) {
		return nil
	}
	for _, link := range links[1:] {
		isOption := link.Name == "Where" || link.Name == "Order" && q.checkDistinct(link.Args) == nil
		if !isOption || q.CheckArguments(link.Args...) != nil {
			return nil
		}
	}
	edges := e.from.field("Edges")
	if ormfix.SetsField(site, edges) {
		return nil
	}
	read := &eager.Read{Site: site, Holder: links[0].Receiver, Key: e.from.field("ID"), Options: links[1:], IsShared: !e.liesInTarget()}
	read.Field, _ = member(edges.Type(), e.name).(*types.Var)
	if read.Loaded = ".Edges." + e.name; !q.Panics {
		read.Loaded += "OrErr()"
	}
	read.Assumes = []string{eager.FewParents, "no interceptor or privacy rule needs a query for each parent"}
	if e.hasTextID() {
		read.Assumes = append(read.Assumes, bykeys.ExactText(nil).Clause)
	}
	return read
}

// canLoad accepts a root that is built in one expression and selects whole entities.
func canLoad(root []ormfix.Link, r *eager.Read) bool {
	if !strings.HasPrefix(root[0].Name, "Query") || strings.TrimSuffix(root[len(root)-1].Name, "X") != "All" {
		return false
	}
	return !slices.ContainsFunc(root, func(link ormfix.Link) bool {
		loadsIt := strings.HasPrefix(link.Name, "With") && strings.HasSuffix(link.Name, r.Field.Name())
		return loadsIt || slices.Contains([]string{"Select", "Modify", "ForUpdate", "ForShare"}, link.Name)
	})
}

func spellWith(fix *edit.Fix, r *eager.Read, options, below []string) []string {
	option := ""
	if options = append(options, below...); len(options) > 0 {
		finisher, _ := ormfix.LinkOf(r.Index, r.Call)
		builder := fix.Type(r.Info.TypeOf(finisher.Receiver))
		fix.NeedAt(r.Root, builder)
		option = "func(q " + builder + ") {\nq." + strings.Join(options, ".") + "\n}"
	}
	return []string{ormfix.Call("With"+r.Field.Name(), option)}
}
