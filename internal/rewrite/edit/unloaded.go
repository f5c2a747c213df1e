package edit

import (
	"go/ast"
	"go/build"
	"go/build/constraint"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// noteUnloaded reserves the names in those files of the package that this build leaves out: its
// tests, and the files for other systems or build tags. It reads the directory, because no host
// lists test files that it has not loaded.
func (p *Package) noteUnloaded(dir string) {
	if p.unloaded != nil {
		return
	}
	p.unloaded, p.inUnloaded = Names{}, Names{}
	loaded := Names{}
	for _, file := range p.source.Files {
		loaded[p.source.Fset.File(file.FileStart).Name()] = true
	}
	entries, _ := os.ReadDir(dir) // a host that has no directory has no other files either
	for _, entry := range entries {
		name := filepath.Join(dir, entry.Name())
		if loaded[name] || !isGoFile(entry.Name()) {
			continue
		}
		if file := p.parse(name); file != nil && file.Name.Name == p.source.Types.Name() {
			p.taken.addAll(file) // with the names of its imports, since each import is used
			p.unloaded.addDeclared(file)
			p.inUnloaded.addAll(file)
		}
	}
}

// MayHaveVariant reports whether another build may declare a function in its own way: this one's
// file is not in every build, and a file that is left out has its name.
func (p *Package) MayHaveVariant(decl *ast.FuncDecl) bool {
	file := p.source.FileAt(decl.Pos())
	isConstrained := !isInEveryBuild(p.source.Fset.File(file.FileStart).Name()) || len(constraintsOf(file)) > 0
	return isConstrained && p.IsMentionedUnloaded(decl.Name.Name)
}

func constraintsOf(file *ast.File) (lines []string) {
	for _, group := range CommentsIn(file, file.FileStart, file.Package) {
		for _, comment := range group.List {
			if constraint.IsGoBuild(comment.Text) {
				lines = append(lines, comment.Text)
			}
		}
	}
	return lines
}

// isGoFile reports whether the go command reads a file of that name in any build.
func isGoFile(base string) bool {
	return strings.HasSuffix(base, ".go") && !strings.HasPrefix(base, "_") && !strings.HasPrefix(base, ".")
}

// parse returns as much of a file as can be parsed, or nil if it cannot be read.
func (p *Package) parse(name string) *ast.File {
	text, err := p.source.ReadFile(name) // an editor may have a newer text than the disk
	if err != nil {
		text, err = os.ReadFile(name)
	}
	if err != nil {
		return nil
	}
	file, _ := parser.ParseFile(token.NewFileSet(), name, text, parser.SkipObjectResolution)
	return file
}

// addDeclared adds the names that a file declares in its package.
func (n Names) addDeclared(file *ast.File) {
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			if decl.Recv == nil {
				n[decl.Name.Name] = true
			}
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				n.addSpec(spec)
			}
		}
	}
}

func (n Names) addSpec(spec ast.Spec) {
	switch spec := spec.(type) {
	case *ast.TypeSpec:
		n[spec.Name.Name] = true
	case *ast.ValueSpec:
		for _, id := range spec.Names {
			n[id.Name] = true
		}
	}
}

// avoidRedeclaredBuiltins fails the fix if it uses a predeclared name that means something else in
// another build. No type check of this build would show that.
func (f *Fix) avoidRedeclaredBuiltins() {
	for _, name := range types.Universe.Names() {
		if f.pkg.unloaded[name] && usesName(f.edits, name) {
			f.Fail()
		}
	}
}

// declares reports whether the package declares a name, in this build or any other.
func (p *Package) declares(name string) bool {
	return p.source.Types.Scope().Lookup(name) != nil || p.unloaded[name]
}

// isInEveryBuild judges a file by its name.
func isInEveryBuild(name string) bool {
	nowhere := build.Context{GOOS: "none", GOARCH: "none", OpenFile: func(string) (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader("package p")), nil
	}}
	anywhere, _ := nowhere.MatchFile("", filepath.Base(name))
	return anywhere
}
