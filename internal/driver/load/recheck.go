package load

import (
	"context"
	"go/ast"
	"go/token"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
)

// A Rechecker tells whether new text for some files would break the program.
// It must not run concurrently with other work on the program.
type Rechecker struct {
	*loader
	original map[string]parsedFile // by name, as far as they have been needed

	// The faults that the program has as it stands, in all that depends on the surveyed directories.
	old      map[fault]int // how often each is reported
	surveyed map[string]bool
}

// A fault is a syntax error or a type error.
type fault struct {
	at      token.Position
	message string
	variant string // "p", or "p [q.test]" for p as compiled for q's tests
}

// NewRechecker prepares to check changes to the program.
func (p *Program) NewRechecker() *Rechecker {
	r := &Rechecker{loader: p.loader, original: map[string]parsedFile{}, old: map[fault]int{}, surveyed: map[string]bool{}}
	for _, pkg := range p.Packages {
		for _, file := range pkg.Files {
			r.original[p.Fset.File(file.FileStart).Name()] = parsedFile{File: file}
		}
	}
	return r
}

// Check type-checks the packages that hold the named files, which may be new, all that import
// them, and the tests of both. It returns the first error that is not there without the texts.
func (r *Rechecker) Check(ctx context.Context, texts map[string][]byte) error {
	edited, dirs := map[string]parsedFile{}, map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		edited[name], dirs[filepath.Dir(name)] = r.parseText(name, texts[name]), true
	}
	after := r.faults(ctx, dirs, edited)
	if len(after) == 0 {
		return nil
	}
	r.survey(ctx, dirs)
	if f, ok := firstNew(r.old, after, edited); ok {
		return r.errorAt(f.at, f.message)
	}
	return nil
}

// survey finds the faults that the same packages have without any change.
func (r *Rechecker) survey(ctx context.Context, dirs map[string]bool) {
	fresh := maps.Clone(dirs)
	maps.DeleteFunc(fresh, func(dir string, _ bool) bool { return r.surveyed[dir] })
	counts := map[fault]int{}
	for _, f := range r.faults(ctx, fresh, nil) {
		counts[f]++
	}
	maps.Copy(r.old, counts) // not added up: an earlier survey may have met the same importers
	maps.Copy(r.surveyed, fresh)
}

// lineAndColumn matches a position within a message, such as "already declared at a.go:3:6".
var lineAndColumn = regexp.MustCompile(`:\d+(:\d+)?`)

// firstNew returns the first of the faults after a change that none of those before it accounts for.
func firstNew(before map[fault]int, after []fault, edited map[string]parsedFile) (fault, bool) {
	// identity leaves out what an edit moves.
	identity := func(f fault) fault {
		f.message = lineAndColumn.ReplaceAllString(f.message, "")
		if _, ok := edited[f.at.Filename]; ok {
			f.at = token.Position{Filename: f.at.Filename}
		}
		return f
	}
	known := map[fault]int{}
	for f, count := range before {
		known[identity(f)] += count
	}
	for _, f := range after {
		if known[identity(f)] == 0 {
			return f, true
		}
		known[identity(f)]--
	}
	return fault{}, false
}

// faults checks all that depends on the directories. The faults of a package come before those of its importers.
func (r *Rechecker) faults(ctx context.Context, dirs map[string]bool, edited map[string]parsedFile) []fault {
	packages, tested := r.dependents(dirs)
	var imports []string
	for _, n := range tested {
		imports = slices.Concat(imports, n.TestImports, n.XTestImports)
	}
	for _, file := range edited {
		imports = append(imports, importPaths(file.File)...)
	}
	r.extend(ctx, imports)

	b := &rebuild{Rechecker: r, dirs: dirs, edited: edited, packages: map[*node]imported{}, found: new([]fault)}
	for _, n := range packages {
		b.load(n)
	}
	for _, n := range tested {
		b.checkTests(n)
	}
	return *b.found
}

// dependents lists the user's packages that lie in the directories or import one that does,
// however indirectly. tested has these, and those whose tests import one of them.
func (r *Rechecker) dependents(dirs map[string]bool) (packages, tested []*node) {
	memo := map[*node]bool{}
	var depends func(n *node) bool
	depends = func(n *node) bool {
		if n == nil || n.depth == exportData {
			return false
		}
		if _, ok := memo[n]; !ok {
			memo[n] = dirs[n.Dir] || slices.ContainsFunc(slices.Collect(maps.Values(n.imports)), depends)
		}
		return memo[n]
	}
	pathDepends := func(path string) bool { return depends(r.nodes[path]) }
	for _, id := range slices.Sorted(maps.Keys(r.nodes)) {
		switch n := r.nodes[id]; {
		case !n.own():
		case n.ForTest != "": // a rebuild makes its own test variants, whether or not these were loaded
		case depends(n):
			packages, tested = append(packages, n), append(tested, n)
		case slices.ContainsFunc(slices.Concat(n.TestImports, n.XTestImports), pathDepends):
			tested = append(tested, n)
		}
	}
	return packages, tested
}

func importPaths(file *ast.File) (paths []string) {
	for _, spec := range file.Imports {
		if path, err := strconv.Unquote(spec.Path.Value); err == nil {
			paths = append(paths, path)
		}
	}
	return paths
}
