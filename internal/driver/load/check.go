package load

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"os"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/source"
	"github.com/nplusonelint/nplusonelint/internal/userfile"
)

// syntax is a package's parsed files, and their text by name.
type syntax struct {
	files []*ast.File
	texts map[string][]byte
}

// parse reads the files in turn, so that their positions are in the same order on every run.
func (l *loader) parse(n *node) (syntax, error) {
	names := n.sourceFiles()
	if len(names) == 0 && n.Error != nil || n.needsCgo() {
		return syntax{}, n.listedError()
	}
	parsed := syntax{texts: map[string][]byte{}}
	for _, name := range names {
		text, err := os.ReadFile(cmp.Or(l.overlay.Replace[name], name))
		if err != nil {
			return syntax{}, err
		}
		file, err := l.parseFile(name, text)
		if err != nil {
			return syntax{}, err
		}
		if parsed.files = append(parsed.files, file); n.isDependency() {
			dropBodies(file)
		} else {
			parsed.texts[name] = text
		}
	}
	return parsed, nil
}

// dropBodies frees what type-checking the declarations does not need.
func dropBodies(file *ast.File) {
	file.Comments = nil
	for _, decl := range file.Decls {
		if fn, ok := decl.(*ast.FuncDecl); ok && fn.Body != nil {
			fn.Doc, fn.Body.List = nil, nil
		}
	}
}

func (l *loader) parseFile(name string, text []byte) (*ast.File, error) {
	file, err := parser.ParseFile(l.fset, name, text, parser.ParseComments|parser.SkipObjectResolution)
	if errs, ok := errors.AsType[scanner.ErrorList](err); ok && len(errs) > 0 {
		return nil, l.errorAt(errs[0].Pos, errs[0].Msg)
	}
	return file, err
}

func (l *loader) errorAt(position token.Position, message string) error {
	position.Filename = userfile.Relative(l.config.Dir, position.Filename)
	return fmt.Errorf("%s: %s", position, oneLine(message))
}

// check type-checks a package whose imports are done.
func (l *loader) check(n *node, parsed syntax) {
	var info *types.Info
	if n.depth == bodies {
		info = newInfo()
	}
	checked, errs := l.typeCheck(n.listing, n.path(), n.depth, n.importPackage, parsed.files, info)
	if n.isDependency() && len(n.CgoFiles) > 0 && !n.translated() {
		errs = nil // the types of C are unknown, and rarely reach the package's API
	}
	// Faults within function bodies leave a package fit to be imported.
	if !slices.ContainsFunc(errs, func(e types.Error) bool { return !e.Soft && !inBody(parsed.files, e.Pos) }) {
		n.types = checked
	}
	if n.err = l.firstError(errs); n.err != nil {
		if n.Error != nil && n.hasUnlistedImport() {
			n.err = n.Error // it spells out the import cycle
		}
		return
	}
	if n.Error != nil { // such as a missing embedded file, which is no bar to analysis
		n.err = n.Error
	}
	if n.depth != bodies || len(parsed.files) == 0 {
		return
	}
	n.pkg = &Package{
		Package: &source.Package{Fset: l.fset, Files: parsed.files, Types: checked, Info: info, ReadFile: parsed.readFile},
		Matched: n.matched,
		node:    n,
		texts:   parsed.texts,
	}
	n.pkg.Opaque = func(pkg *types.Package) bool { return !l.analysed[pkg.Path()] }
	n.pkg.HidesDatabase = func(pkg *types.Package) bool { return l.reaches[pkg.Path()] && !l.analysed[pkg.Path()] }
	if n.Module != nil {
		n.pkg.Module = n.Module.Path
	}
}

func (n *node) hasUnlistedImport() bool {
	return slices.ContainsFunc(n.Imports, func(id string) bool { return id != "C" && n.imports[id] == nil })
}

func (s syntax) readFile(name string) ([]byte, error) {
	if text, ok := s.texts[name]; ok {
		return text, nil
	}
	return nil, fmt.Errorf("%s is not a file of this package", name)
}

// typeCheck checks files of a listed package under an import path, which differs for its external tests.
func (l *loader) typeCheck(n *listing, path string, extent depth, importer importerFunc, files []*ast.File, info *types.Info) (*types.Package, []types.Error) {
	var errs []types.Error
	config := types.Config{
		Importer:         importer,
		Sizes:            types.SizesFor("gc", build.Default.GOARCH),
		FakeImportC:      !n.translated(),
		IgnoreFuncBodies: extent == declarations,
		Error: func(err error) {
			if typeError, ok := errors.AsType[types.Error](err); ok {
				errs = append(errs, typeError)
			}
		},
	}
	if n.Module != nil && n.Module.GoVersion != "" {
		config.GoVersion = "go" + n.Module.GoVersion
	}
	pkg, _ := config.Check(path, l.fset, files, info) // the error is the first of errs
	return pkg, errs
}

func (l *loader) firstError(errs []types.Error) error {
	if len(errs) == 0 {
		return nil
	}
	return l.errorAt(l.fset.Position(errs[0].Pos), errs[0].Msg)
}

var errNotLoaded = errors.New("the go command did not load it")

type importerFunc func(path string) (*types.Package, error)

func (f importerFunc) Import(path string) (*types.Package, error) { return f(path) }

func (n *node) importPackage(path string) (*types.Package, error) {
	if id, ok := n.ImportMap[path]; ok {
		path = id
	}
	imported := n.imports[path]
	switch {
	case imported == nil:
		return nil, errNotLoaded
	case imported.types != nil:
		return imported.types, nil
	case imported.firstParty() && len(imported.GoFiles) > 0: // its own error is reported beside this one
		return nil, errors.New("it does not compile")
	}
	return nil, imported.err
}

func inBody(files []*ast.File, pos token.Pos) bool {
	for _, file := range files {
		for _, decl := range file.Decls {
			if fn, ok := decl.(*ast.FuncDecl); ok && fn.Body != nil && fn.Body.Pos() <= pos && pos < fn.Body.End() {
				return true
			}
		}
	}
	return false
}

func newInfo() *types.Info {
	return &types.Info{
		Types:        map[ast.Expr]types.TypeAndValue{},
		Defs:         map[*ast.Ident]types.Object{},
		Uses:         map[*ast.Ident]types.Object{},
		Implicits:    map[ast.Node]types.Object{},
		Instances:    map[*ast.Ident]types.Instance{},
		Scopes:       map[ast.Node]*types.Scope{},
		Selections:   map[*ast.SelectorExpr]*types.Selection{},
		FileVersions: map[*ast.File]string{},
	}
}
