package prefetch

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
)

// nameList gives the elements a name that hides nothing of the helper's.
func (p *preloader) nameList() string {
	word := p.element.Name()
	if named := catalog.Named(p.element.Type()); named != nil && (len(word) <= len("id") || word == "data" || word == "in") {
		word = named.Obj().Name()
	}
	names := edit.Names{}
	for n := range ast.Preorder(p.decl) {
		if id, ok := n.(*ast.Ident); ok {
			names[id.Name] = true
		}
	}
	isDeclared := func(name string) bool { return p.pkg.Pkg.Types.Scope().Lookup(name) != nil }
	if word = edit.Unexported(edit.Plural(edit.Exported(word))); names[word] || isDeclared(word) {
		word = "list"
	}
	name := names.Take(word)
	for isDeclared(name) {
		name = names.Take(word)
	}
	return name
}

var leadingVerb = regexp.MustCompile(`^(?i:get|load|find|fill|fetch|build|make|convert|to)([A-Z])`)

// subject gives Card for card and buildCard, and RepositoryOwner for a repository's GetOwner.
func (p *preloader) subject() string {
	subject := edit.Exported(leadingVerb.ReplaceAllString(p.fn.Name(), "$1"))
	if only, ok := p.steps[0].(*load); ok && len(p.steps) == 1 && p.tree == nil && p.element.Kind() != types.RecvVar {
		if noun := typeNoun(p.element.Type()); noun != "" { // CommentUsers says what is read
			return edit.Exported(noun) + edit.Exported(edit.Plural(only.noun()))
		}
	}
	if p.tree != nil {
		return typeNoun(elementOf(p.tree.children.Value)) + "Children"
	}
	if p.element.Kind() == types.RecvVar {
		return typeNoun(p.element.Type()) + subject
	}
	return subject
}

func (p *preloader) name(keepsName bool) bool {
	owner, loaderOwner, prefix := "", "", "preload"
	if recv := p.fn.Signature().Recv(); recv != nil {
		owner = catalog.Named(recv.Type()).Obj().Name()
	}
	if p.fn.Exported() {
		prefix = "Preload"
	}
	if p.isMethod() {
		loaderOwner = owner
	}
	p.loaderName, p.withName = p.claim(loaderOwner, prefix+edit.Exported(p.subject()), prefix+"For"+edit.Exported(p.fn.Name())), p.fn.Name()
	if !keepsName {
		p.withName = p.claim(owner, p.fn.Name()+"With", p.fn.Name()+"WithLoaded")
	}
	return p.loaderName != "" && p.withName != ""
}

func (p *preloader) claim(owner string, names ...string) string {
	for _, name := range names {
		if owner != "" {
			if member, _, _ := types.LookupFieldOrMethod(p.fn.Signature().Recv().Type(), true, p.fn.Pkg(), name); member != nil {
				continue
			}
		}
		if p.module.Claim(p.pkg, owner, name) {
			return name
		}
	}
	return ""
}

// calleeName gives GetTag for s.tags.GetTag(id).
func calleeName(call *ast.CallExpr) string { return edit.NameOf(call.Fun, "a function value") }

// stillSent warns in a title that the loop will be reported again.
func stillSent(left []string) string {
	if len(left) == 0 {
		return ""
	}
	return " (it still queries through " + strings.Join(slices.Compact(slices.Sorted(slices.Values(left))), ", ") + ")"
}
