// Package annotate writes down, as directives on interface methods and fields, what the link step proved.
// Hosts that see one package at a time then find what the standalone command finds.
package annotate

import (
	"bytes"
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/analysis"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/directive"
	"github.com/nplusonelint/nplusonelint/internal/source"
	"github.com/nplusonelint/nplusonelint/internal/summary"
)

// Edits returns one insertion for each directive that the package lacks. Generated files and
// methods that have a directive are left alone.
func Edits(pkg *source.Package, program *summary.Program) []analysis.TextEdit {
	var edits []analysis.TextEdit
	for _, file := range pkg.Files {
		text, err := pkg.ReadFile(pkg.Fset.File(file.FileStart).Name())
		if err != nil || ast.IsGenerated(file) {
			continue
		}
		a := annotator{Package: pkg, program: program, text: text, done: map[*ast.Ident]bool{}}
		for query := range directive.Queries(file) {
			a.done[query.Name] = true
		}
		edits = append(edits, a.fields(file)...)
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.GenDecl); ok && decl.Tok == token.TYPE {
				edits = append(edits, a.declaration(decl)...)
			}
		}
	}
	return edits
}

type annotator struct {
	*source.Package
	program *summary.Program
	text    []byte
	done    map[*ast.Ident]bool
}

func (a *annotator) fields(file *ast.File) (edits []analysis.TextEdit) {
	for spec, field := range directive.Fields(file) {
		if len(field.Names) != 1 || directive.MarksFixed(field) || a.Info.Defs[spec.Name] == nil {
			continue
		}
		if variable, ok := a.Info.Defs[field.Names[0]].(*types.Var); ok && a.program.QuietsLoop(a.Info.Defs[spec.Name].Type(), variable) {
			if edit, ok := a.above(field, directive.Fixed); ok {
				edits = append(edits, edit)
			}
		}
	}
	return edits
}

func (a *annotator) declaration(decl *ast.GenDecl) (edits []analysis.TextEdit) {
	for _, spec := range decl.Specs {
		spec := spec.(*ast.TypeSpec)
		iface, ok := spec.Type.(*ast.InterfaceType)
		if !ok {
			continue
		}
		for _, method := range iface.Methods.List {
			access, needed := a.access(spec, method)
			if !needed {
				continue
			}
			comment := directive.Prefix + "query " + string(access)
			edit, ok := a.above(method, comment)
			switch {
			case ok || len(iface.Methods.List) > 1:
			case decl.Lparen.IsValid():
				edit, ok = a.above(spec, comment)
			case decl.Doc != nil && len(decl.Doc.List) > 0 && decl.Doc.Text() != "":
				edit, ok = a.above(decl, "//\n"+comment) // as gofmt lays out a doc comment
			default:
				edit, ok = a.above(decl, comment)
			}
			if ok {
				edits = append(edits, edit)
			}
		}
	}
	return edits
}

// access returns what to write. None is written only where the names would mislead a host.
func (a *annotator) access(spec *ast.TypeSpec, field *ast.Field) (_ directive.Access, needed bool) {
	if len(field.Names) != 1 || a.done[field.Names[0]] || a.Info.Defs[spec.Name] == nil {
		return "", false
	}
	method, ok := a.Info.Defs[field.Names[0]].(*types.Func)
	if !ok || catalog.Match(catalog.Callee{Func: method}).Role != catalog.None {
		return "", false
	}
	iface := a.Info.Defs[spec.Name].Type()
	access, proved := a.program.Proved(iface, method)
	return access, proved && (access != directive.None || summary.Guess(iface, method) != directive.None)
}

// above inserts a comment on the line before a node, if the node begins its line.
func (a *annotator) above(node ast.Node, comment string) (analysis.TextEdit, bool) {
	before := a.text[:a.Fset.File(node.Pos()).Offset(node.Pos())]
	indent := before[bytes.LastIndexByte(before, '\n')+1:]
	edit := analysis.TextEdit{Pos: node.Pos(), End: node.Pos(), NewText: append([]byte(comment+"\n"), indent...)}
	return edit, len(bytes.TrimSpace(indent)) == 0
}
