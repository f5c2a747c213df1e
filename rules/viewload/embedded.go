package viewload

import (
	"go/ast"
	"go/types"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
)

// An embeddedFile is read from the disk, since a host's ReadFile may refuse all but Go files.
type embeddedFile struct {
	dir  string
	name string // with slashes, below dir
}

// templateSource returns the text of a constant or an embedded file, or "".
func (l *templateLoader) templateSource(expr ast.Expr) string {
	if text := l.text(expr); text != "" {
		return text
	}
	for _, source := range l.trail(expr) {
		var files []embeddedFile
		if call, ok := source.(*ast.CallExpr); ok {
			switch l.fullName(call) {
			case "(embed.FS).ReadFile":
				files = l.matches(receiverOf(l.Info, call), call.Args)
			case "io/fs.ReadFile":
				files = l.matches(call.Args[0], call.Args[1:])
			}
		} else if variable := l.index().variable(source); variable != nil {
			if operand := l.index().embeds[variable]; operand != "" {
				files = glob(l.directory(l.Types), operand)
			} else if values := l.index().assigned[variable]; variable.IsField() && len(values) == 1 {
				return l.text(values[0])
			}
		}
		if len(files) == 1 {
			return l.read(files[0])
		}
	}
	return ""
}

func (l *templateLoader) fullName(call *ast.CallExpr) string {
	if callee := typeutil.StaticCallee(l.Info, call); callee != nil {
		return callee.FullName()
	}
	return ""
}

// matches lists the files of an embedded file system that the patterns match, or none if one
// pattern is not known or matches nothing.
func (l *templateLoader) matches(fsys ast.Expr, patterns []ast.Expr) []embeddedFile {
	dir := l.root(fsys, maxSteps)
	var files []embeddedFile
	for _, pattern := range patterns {
		matched := glob(dir, l.text(pattern))
		if len(matched) == 0 {
			return nil
		}
		files = append(files, matched...)
	}
	return files
}

func glob(dir, pattern string) []embeddedFile {
	if dir == "" || !fs.ValidPath(pattern) {
		return nil
	}
	names, _ := fs.Glob(os.DirFS(dir), pattern) // a malformed pattern matches nothing
	files := make([]embeddedFile, len(names))
	for i, name := range names {
		files[i] = embeddedFile{dir, name}
	}
	return files
}

// root returns the directory that an embed.FS, or an fs.Sub of one, stands for, or "".
func (l *templateLoader) root(fsys ast.Expr, subs int) string {
	for _, source := range l.trail(fsys) {
		if call, ok := source.(*ast.CallExpr); ok && l.fullName(call) == "io/fs.Sub" && subs > 0 {
			dir, sub := l.root(call.Args[0], subs-1), l.text(valueAt(call.Args, 1))
			if dir == "" || !fs.ValidPath(sub) {
				return ""
			}
			return filepath.Join(dir, filepath.FromSlash(sub))
		}
		variable := l.index().variable(source)
		if variable == nil || variable.Pkg() == nil || variable.Parent() != variable.Pkg().Scope() || len(l.index().assigned[variable]) > 0 {
			continue
		}
		if named := catalog.Named(variable.Type()); named != nil && named.String() == "embed.FS" {
			return l.directory(variable.Pkg())
		}
	}
	return ""
}

// directory finds a package of the module by its import path, as not every host gives the
// positions of imported objects. It returns "" for any other package.
func (l *templateLoader) directory(pkg *types.Package) string {
	dir := filepath.Dir(l.Fset.Position(l.at.Pos()).Filename)
	if pkg == l.Types {
		return dir
	}
	if l.Module == "" || !strings.HasPrefix(pkg.Path()+"/", l.Module+"/") {
		return ""
	}
	relative, err := filepath.Rel(filepath.FromSlash(l.Types.Path()), filepath.FromSlash(pkg.Path()))
	if err != nil {
		return ""
	}
	return filepath.Join(dir, relative)
}

// read returns "" for a file that cannot be read.
func (l *templateLoader) read(file embeddedFile) string {
	key := path.Join(file.dir, file.name)
	text, done := l.files[key]
	if !done {
		if content, err := fs.ReadFile(os.DirFS(file.dir), file.name); err == nil {
			text = string(content)
		}
		l.files[key] = text
	}
	return text
}
