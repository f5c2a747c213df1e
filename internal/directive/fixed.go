package directive

import (
	"go/ast"
	"iter"
	"slices"
	"strings"
)

// Fixed says that a struct field holds a list whose length does not follow the data.
const Fixed = Prefix + "fixed"

// IsFixed reports whether a comment is that directive. A reason may follow after //.
func IsFixed(comment string) bool {
	rest, ok := strings.CutPrefix(comment, Fixed)
	rest, _, _ = strings.Cut(rest, "//")
	return ok && strings.TrimSpace(rest) == ""
}

// Fields yields the fields of a file's top-level struct types, where Fixed may stand.
func Fields(file *ast.File) iter.Seq2[*ast.TypeSpec, *ast.Field] {
	return func(yield func(*ast.TypeSpec, *ast.Field) bool) {
		for spec := range typeSpecs(file) {
			fields, ok := spec.Type.(*ast.StructType)
			for i := 0; ok && i < len(fields.Fields.List); i++ {
				if !yield(spec, fields.Fields.List[i]) {
					return
				}
			}
		}
	}
}

func typeSpecs(file *ast.File) iter.Seq[*ast.TypeSpec] {
	return func(yield func(*ast.TypeSpec) bool) {
		for _, decl := range file.Decls {
			decl, ok := decl.(*ast.GenDecl)
			for i := 0; ok && i < len(decl.Specs); i++ {
				if spec, ok := decl.Specs[i].(*ast.TypeSpec); ok && !yield(spec) {
					return
				}
			}
		}
	}
}

// MarksFixed reports whether the field has the directive.
func MarksFixed(field *ast.Field) bool {
	return slices.ContainsFunc([]*ast.CommentGroup{field.Doc, field.Comment}, func(group *ast.CommentGroup) bool {
		return group != nil && slices.ContainsFunc(group.List, func(c *ast.Comment) bool { return IsFixed(c.Text) })
	})
}
