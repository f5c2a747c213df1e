// Package load type-checks from source the code that can matter to the analysis: the main
// modules, the packages that the patterns match, and dependencies that wrap a catalogued library.
// The rest comes from export data. Unlike go/packages, it can make that choice after one listing.
package load

import (
	"cmp"
	"context"
	"fmt"
	"go/token"
	"go/types"
	"runtime"
	"slices"
	"sync"

	"github.com/nplusonelint/nplusonelint/internal/source"
)

// A Config says what to load.
type Config struct {
	Dir      string // absolute
	Patterns []string
	Tags     string
	Tests    bool   // load each package with its test files, and its external tests
	Narrow   bool   // leave out the packages of the main modules that the patterns do not reach
	Overlay  string // a file that replaces source files, as for go build -overlay
}

// A Program is the result of Load.
type Program struct {
	Fset     *token.FileSet
	Packages []*Package // those that type-check, one for each import path, in that order

	// Problems names the patterns that match nothing, and the packages that do not compile
	// among those matched and their first-party imports.
	Problems []error

	// Incomplete is set if any first-party package does not compile. An implementation may be missing with it.
	Incomplete bool

	loader *loader
}

// A Package is one that is to be analysed.
type Package struct {
	*source.Package
	Matched bool // by the patterns

	node  *node
	texts map[string][]byte // by file name
}

type loader struct {
	config   Config
	overlay  overlay
	fset     *token.FileSet
	nodes    map[string]*node          // by ImportPath
	analysed map[string]bool           // by import path
	reaches  map[string]bool           // by import path: see node
	exported map[string]*types.Package // all that export data has mentioned
}

// Load reads a program. It calls ready, from several goroutines, as soon as a package is type-checked.
func Load(ctx context.Context, config Config, ready func(*Package)) (*Program, error) {
	listings, problems, err := list(ctx, config)
	if err != nil {
		return nil, err
	}
	nodes := buildGraph(listings, nil)
	if changed, err := translate(ctx, config, nodes); err != nil {
		return nil, err
	} else if changed {
		nodes = buildGraph(listings, nil)
	}
	l := &loader{
		config: config, fset: token.NewFileSet(),
		nodes: map[string]*node{}, analysed: map[string]bool{}, reaches: map[string]bool{}, exported: map[string]*types.Package{},
	}
	if l.overlay, err = readOverlay(config.Overlay); err != nil {
		return nil, err
	}
	for _, n := range nodes {
		l.nodes[n.ImportPath] = n
		l.analysed[n.path()] = l.analysed[n.path()] || n.depth == bodies
		l.reaches[n.path()] = l.reaches[n.path()] || n.reaches
	}
	l.loadAll(nodes, ready)

	slices.SortFunc(nodes, func(a, b *node) int {
		return cmp.Or(cmp.Compare(a.path(), b.path()), cmp.Compare(a.ImportPath, b.ImportPath))
	})
	program := &Program{Fset: l.fset, Problems: append(problems, compileErrors(nodes)...), loader: l}
	for _, n := range nodes {
		if n.pkg != nil {
			program.Packages = append(program.Packages, n.pkg)
		} else if n.err != nil && n.firstParty() {
			program.Incomplete = true
		}
	}
	return program, nil
}

func (l *loader) loadAll(nodes []*node, ready func(*Package)) {
	cores := make(chan struct{}, runtime.GOMAXPROCS(0))
	onCore := func(work func()) {
		cores <- struct{}{}
		defer func() { <-cores }()
		work()
	}
	exportsRead := make(chan struct{})
	var group sync.WaitGroup
	for _, n := range nodes {
		if n.depth == exportData {
			continue
		}
		group.Go(func() {
			var parsed syntax
			onCore(func() { parsed, n.err = l.parse(n) })
			<-exportsRead
			for _, imported := range n.imports {
				<-imported.done
			}
			if n.err == nil {
				onCore(func() { l.check(n, parsed) })
			}
			close(n.done)
			if n.pkg != nil {
				onCore(func() { ready(n.pkg) })
			}
		})
	}
	l.readExports(nodes)
	close(exportsRead)
	group.Wait()
}

// compileErrors gives the first error of each package that the user asked about or that such a
// package needs. A dependency's error shows in that of the package that imports it.
func compileErrors(nodes []*node) []error {
	needed := map[*node]bool{}
	var need func(*node)
	need = func(n *node) {
		if !needed[n] {
			needed[n] = true
			for _, imported := range n.imports {
				need(imported)
			}
		}
	}
	for _, n := range nodes {
		if n.matched {
			need(n)
		}
	}
	var errs []error
	named := map[string]bool{} // test variants repeat a package's errors
	for _, n := range nodes {
		if n.err == nil || !needed[n] || !n.matched && !n.firstParty() || named[n.path()] {
			continue
		}
		named[n.path()] = true
		if n.Name == "" && len(n.GoFiles) == 0 {
			errs = append(errs, fmt.Errorf("cannot load %s: %w", n.path(), n.err))
		} else {
			errs = append(errs, fmt.Errorf("%s does not compile: %w", n.path(), n.err))
		}
	}
	return errs
}
