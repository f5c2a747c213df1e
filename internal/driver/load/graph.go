package load

import (
	"go/types"
	"maps"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
)

// A depth is how much of a package is read.
type depth uint8

const (
	exportData   depth = iota
	declarations       // from source, without function bodies
	bodies             // from source, to be analysed
)

// A node is a package in the import graph.
type node struct {
	*listing
	imports map[string]*node // by ImportPath; an edge that would close a cycle is left out
	matched bool
	wraps   bool // it imports a catalogued library, directly or through other wrappers
	reaches bool // it imports one that can connect, through packages of any kind
	depth   depth

	underLibrary bool // a data layer imports it, so it is a part of one and no wrapper

	// The fields below may be read once done is closed.
	done  chan struct{}
	types *types.Package // nil if the package cannot be imported
	pkg   *Package       // nil unless it is to be analysed
	err   error          // the first reason why it does not compile
}

// buildGraph returns the packages, each after those that it imports. Those that are known
// already, by ImportPath, are linked to and not returned.
func buildGraph(listings []*listing, known map[string]*node) []*node {
	byID := map[string]*listing{}
	underLibrary := map[string]bool{}
	superseded := map[string]bool{} // by the variant that adds its test files
	for _, l := range listings {
		byID[l.ImportPath] = l
		if catalog.Owner(l.path()) != nil {
			for _, id := range l.Imports {
				underLibrary[id] = true
			}
		}
		if l.ForTest == l.path() {
			superseded[l.ForTest] = true
		}
	}

	var ordered []*node
	finished := map[string]*node{}
	maps.Copy(finished, known)
	started := map[string]bool{}
	var visit func(l *listing)
	visit = func(l *listing) {
		if l == nil || started[l.ImportPath] || known[l.ImportPath] != nil {
			return
		}
		started[l.ImportPath] = true
		n := &node{listing: l, imports: map[string]*node{}, done: make(chan struct{}), matched: len(l.Match) > 0}
		n.underLibrary = underLibrary[l.ImportPath]
		for _, id := range l.Imports {
			visit(byID[id])
			if imported := finished[id]; imported != nil {
				n.imports[id] = imported
			}
		}
		if l.ForTest != "" {
			tested := byID[l.ForTest]
			n.matched = l.holdsTests() && tested != nil && len(tested.Match) > 0
		}
		n.classify(superseded[l.ImportPath] || l.ForTest != "" && !l.holdsTests())
		finished[l.ImportPath] = n
		ordered = append(ordered, n)
	}
	for _, l := range listings {
		tested, isTestMain := strings.CutSuffix(l.ImportPath, ".test")
		if !isTestMain || l.Name != "main" || byID[tested] == nil || byID[tested].Dir != l.Dir {
			visit(l)
		}
	}
	return ordered
}

const driverPackage = "database/sql/driver"

// classify decides how much to read. A duplicate is a package whose code another node holds too.
func (n *node) classify(duplicate bool) {
	importsSource := false
	for _, imported := range n.imports {
		n.wraps = n.wraps || imported.wraps || catalog.Owner(imported.path()) != nil
		n.reaches = n.reaches || imported.reaches || catalog.Connects(imported.path())
		importsSource = importsSource || imported.depth != exportData
	}
	// Database drivers import database/sql without wrapping it, and are huge.
	isDriver := !n.firstParty() && n.imports[driverPackage] != nil
	if n.Standard || isDriver || n.underLibrary || catalog.Owner(n.path()) != nil {
		n.wraps = false
	}

	wanted := n.matched || n.firstParty() || n.wraps
	switch {
	case n.ImportPath == "unsafe":
		n.depth = exportData
	case wanted && !duplicate:
		n.depth = bodies
	case wanted || importsSource:
		// Export data would bring a second copy of the types that are checked from source.
		n.depth = declarations
	case n.Export == "" && n.Error == nil:
		n.depth = declarations
	}
	if n.depth == bodies && !n.matched && !n.firstParty() && len(n.CgoFiles) > 0 {
		n.depth = declarations // not worth running cgo for
	}
}

func (n *node) needsCgo() bool { return n.depth == bodies && len(n.CgoFiles) > 0 && !n.translated() }

// isDependency reports whether only the declarations of someone else's package are read.
func (n *node) isDependency() bool { return n.depth == declarations && !n.firstParty() }
