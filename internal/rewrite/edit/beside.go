package edit

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/model"
)

// A newFile takes the declarations that would go into a generated one.
type newFile struct {
	name string
	code strings.Builder
}

// NewDeclaration starts a fix that only declares, after a function or a type. If their file is
// generated, the declarations go into a new one beside it, named after subject.
func (p *Package) NewDeclaration(after *ast.FuncDecl, subject string) *Fix {
	file := p.source.FileAt(after.Pos())
	if file == nil || !ast.IsGenerated(file) {
		return p.NewFix(after)
	}
	doc := p.readText(file)
	if doc == nil {
		return nil
	}
	fix := p.newFix(after, doc)
	fix.beside = &newFile{name: FileBeside(doc.lines.Name(), subject)}
	return fix
}

// FileBeside names a file for a subject such as FindByIDs. It is a test file if its neighbour is.
func FileBeside(neighbour, subject string) string {
	stem, suffix := filepath.Join(filepath.Dir(neighbour), model.SnakeCase(Exported(subject))), ".go"
	if strings.HasSuffix(neighbour, "_test.go") {
		suffix = "_test.go"
	}
	// A name that ends in _windows would be left out of other builds.
	for !isInEveryBuild(stem+".go") || exists(stem+suffix) {
		stem += "_batch"
	}
	return stem + suffix
}

func exists(name string) bool {
	_, err := os.Stat(name)
	return err == nil
}

// IsBesideGenerated reports whether the declarations go into a new file.
func (f *Fix) IsBesideGenerated() bool { return f.beside != nil }

func (f *Fix) finishBeside() finding.NewFile {
	code := f.beside.code.String()
	for _, name := range Unresolved(code) {
		if imported, ok := f.pkg.source.Info.Scopes[f.file].Lookup(name).(*types.PkgName); ok {
			f.imports[imported.Imported().Path()] = name
		}
	}
	text := f.format(FileHeader(f.file, f.imports) + code)
	return finding.NewFile{Name: f.beside.name, Text: []byte(text)}
}

// Unresolved lists the names that some declarations use and do not declare.
func Unresolved(code string) (names []string) {
	file, err := parser.ParseFile(token.NewFileSet(), "", "package p\n"+code, 0)
	if err != nil {
		return nil
	}
	for _, id := range file.Unresolved {
		names = append(names, id.Name)
	}
	return names
}

// FileHeader spells the start of a file that is built whenever its neighbour is. imports gives the name for each path.
func FileHeader(neighbour *ast.File, imports map[string]string) string {
	var header, standard, others strings.Builder
	for _, line := range constraintsOf(neighbour) {
		header.WriteString(line + "\n\n")
	}
	for _, importPath := range slices.Sorted(maps.Keys(imports)) {
		group, name := &others, imports[importPath]
		if isStandard(importPath) {
			group = &standard
		}
		if name == path.Base(importPath) {
			name = ""
		}
		fmt.Fprintf(group, "%s %q\n", name, importPath)
	}
	fmt.Fprintf(&header, "package %s\n\n", neighbour.Name.Name)
	if len(imports) > 0 {
		fmt.Fprintf(&header, "import (\n%s\n%s)\n\n", standard.String(), others.String())
	}
	return header.String()
}
