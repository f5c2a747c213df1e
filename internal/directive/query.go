// Package directive reads the comments by which users steer the linter: suppressions, and the
// query directive, which says what a function or an interface method does to the database.
package directive

import (
	"go/ast"
	"iter"
	"strings"
)

// Prefix opens every directive of ours.
const Prefix = "//nplusonelint:"

// An Access is what a directive states.
type Access string

// The accesses, as they are written.
const (
	Read  Access = "read"
	Write Access = "write"
	None  Access = "none"
)

// ParseAccess reads one of the three words.
func ParseAccess(word string) (Access, bool) {
	access := Access(word)
	return access, access == Read || access == Write || access == None
}

// Parse reads a comment. A bare directive means Read, and a reason may follow after //.
func Parse(comment string) (Access, bool) {
	rest, ok := strings.CutPrefix(comment, Prefix)
	rest, _, _ = strings.Cut(rest, "//")
	switch words := strings.Fields(rest); {
	case !ok || len(words) == 0 || words[0] != "query" || len(words) > 2:
		return "", false
	case len(words) == 1:
		return Read, true
	default:
		return ParseAccess(words[1])
	}
}

// A Query is a well-formed directive on a function or method.
type Query struct {
	Name    *ast.Ident
	Access  Access
	Comment *ast.Comment
}

// Queries yields the directives of a file. One on an interface type holds for each of its
// methods that has none of its own.
func Queries(file *ast.File) iter.Seq[Query] {
	return func(yield func(Query) bool) {
		for name, groups := range describable(file) {
			if query, ok := find(name, groups...); ok && !yield(query) {
				return
			}
		}
	}
}

// Places returns the comment groups of a file in which Queries looks for a directive.
func Places(file *ast.File) map[*ast.CommentGroup]bool {
	places := map[*ast.CommentGroup]bool{}
	for _, groups := range describable(file) {
		for _, group := range groups {
			places[group] = true
		}
	}
	return places
}

// describable yields each function and interface method with its comments, the nearest first.
func describable(file *ast.File) iter.Seq2[*ast.Ident, []*ast.CommentGroup] {
	return func(yield func(*ast.Ident, []*ast.CommentGroup) bool) {
		for _, decl := range file.Decls {
			switch decl := decl.(type) {
			case *ast.FuncDecl:
				if !yield(decl.Name, []*ast.CommentGroup{decl.Doc}) {
					return
				}
			case *ast.GenDecl:
				for _, spec := range decl.Specs {
					if spec, ok := spec.(*ast.TypeSpec); ok && !onInterface(decl, spec, yield) {
						return
					}
				}
			}
		}
	}
}

func onInterface(decl *ast.GenDecl, spec *ast.TypeSpec, yield func(*ast.Ident, []*ast.CommentGroup) bool) bool {
	iface, ok := spec.Type.(*ast.InterfaceType)
	if !ok {
		return true
	}
	for _, method := range iface.Methods.List {
		for _, name := range method.Names {
			if !yield(name, []*ast.CommentGroup{method.Doc, method.Comment, spec.Doc, decl.Doc}) {
				return false
			}
		}
	}
	return true
}

func find(name *ast.Ident, groups ...*ast.CommentGroup) (Query, bool) {
	for _, group := range groups {
		if group == nil {
			continue
		}
		for _, comment := range group.List {
			if access, ok := Parse(comment.Text); ok {
				return Query{name, access, comment}, true
			}
		}
	}
	return Query{}, false
}
