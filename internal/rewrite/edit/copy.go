package edit

import (
	"go/ast"
	"go/build"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
)

// A Copy is a function of the package, from any file, that the fix declares again with edits.
type Copy struct {
	*document
	fix   *Fix
	decl  *ast.FuncDecl
	edits []analysis.TextEdit
}

// A Variable is one that the fix declares before the loop, for the code in the loop to use.
type Variable struct{ Name, Type string }

// Provide records such a variable, so that it can be handed to a copy.
func (f *Fix) Provide(name, typ string) { f.provided = append(f.provided, Variable{name, typ}) }

// Provided lists the variables that have been recorded.
func (f *Fix) Provided() []Variable { return f.provided }

// Copy starts a copy. It returns nil, and fails the fix, if the function's text would not mean the
// same in the fix's file.
func (f *Fix) Copy(decl *ast.FuncDecl) *Copy {
	doc := f.pkg.open(decl.Pos())
	if doc == nil || doc.file != f.file && !doc.isPortable() {
		f.failed = true
		return nil
	}
	c := &Copy{document: doc, fix: f, decl: decl}
	f.copies = append(f.copies, c)
	return c
}

// isPortable reports whether the file is part of every build, and names all that it imports.
func (d *document) isPortable() bool {
	anywhere := isInEveryBuild(d.lines.Name())
	header := string(d.text[:d.lines.Offset(d.file.Package)])
	return anywhere && !strings.Contains(header, "//go:build") && !slices.ContainsFunc(d.file.Imports, func(spec *ast.ImportSpec) bool {
		return spec.Name != nil && spec.Name.Name == "." || pathOf(spec) == "C"
	})
}

// isInEveryBuild judges a file by its name.
func isInEveryBuild(name string) bool {
	nowhere := build.Context{GOOS: "none", GOARCH: "none", OpenFile: func(string) (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader("package p")), nil
	}}
	anywhere, _ := nowhere.MatchFile("", filepath.Base(name))
	return anywhere
}

func (c *Copy) holds(pos token.Pos) bool { return c.decl.Pos() <= pos && pos < c.decl.End() }

// Edit runs a function whose edits within the original go to the copy instead.
func (c *Copy) Edit(edit func()) {
	outer := c.fix.current
	c.fix.current = c
	edit()
	c.fix.current = outer
}

// Keeps reports whether a mention of a name may outlast the edits so far.
func (c *Copy) Keeps(id *ast.Ident) bool {
	replaced := slices.ContainsFunc(c.edits, func(e analysis.TextEdit) bool { return e.Pos <= id.Pos() && id.Pos() < e.End })
	return !replaced || c.Adds(id.Name)
}

// Adds reports whether the edits so far use a name other than after a dot.
func (c *Copy) Adds(name string) bool { return usesName(c.edits, name) }

func usesName(edits []analysis.TextEdit, name string) bool {
	return slices.ContainsFunc(edits, func(e analysis.TextEdit) bool {
		var s scanner.Scanner
		s.Init(token.NewFileSet().AddFile("", -1, len(e.NewText)), e.NewText, nil, 0)
		for previous := token.ILLEGAL; previous != token.EOF; {
			_, tok, text := s.Scan()
			if tok == token.IDENT && text == name && previous != token.PERIOD {
				return true
			}
			previous = tok
		}
		return false
	})
}

// Declare puts the copy after the fix's function, under a new comment.
func (c *Copy) Declare(comment string) {
	edits, ok := ordered(c.edits)
	var code strings.Builder
	at := c.decl.Pos()
	for _, e := range edits {
		code.WriteString(c.fix.between(at, e.Pos) + string(e.NewText))
		at = e.End
	}
	code.WriteString(c.fix.between(at, c.decl.End()))
	c.fix.failed = c.fix.failed || !ok
	c.Edit(func() { c.fix.Declare(comment + code.String()) })
}

// Overwrite makes the edits in the original instead, which must be in the fix's file.
func (c *Copy) Overwrite() {
	f := c.fix
	for _, e := range c.edits {
		f.Replace(e.Pos, e.End, string(e.NewText))
	}
	maps.Copy(f.pkg.localsOf(c.decl), f.locals)
}

// resolve imports the packages that code taken from the original uses. It fails the fix if the code
// uses a name that nothing in the package declares.
func (c *Copy) resolve(code string) {
	f := c.fix
	file, err := parser.ParseFile(token.NewFileSet(), "", "package p\n"+code, 0)
	if err != nil {
		f.Fail()
		return
	}
	scopes := f.pkg.source.Info.Scopes
	for _, id := range file.Unresolved {
		_, obj := scopes[c.file].LookupParent(id.Name, token.NoPos)
		imported := scopes[f.file].Lookup(id.Name) != nil || slices.Contains(slices.Collect(maps.Values(f.imports)), id.Name)
		if pkg, ok := obj.(*types.PkgName); ok {
			f.ImportAs(pkg)
		} else if obj == nil && !f.globals[id.Name] && !imported {
			f.Fail()
		}
	}
}
