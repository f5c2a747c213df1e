package load

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/source"
)

// own reports whether the package is the user's, and not a dependency.
func (l *listing) own() bool { return l.firstParty() || l.Module == nil && !l.Standard }

// Own reports whether the package is the user's, and not a dependency.
func (p *Package) Own() bool { return p.node.own() }

// Editable reports whether the named file of the package is the user's own text,
// and not a dependency's or cgo's translation.
func (p *Package) Editable(name string) bool {
	return p.Own() && filepath.Dir(name) == p.node.Dir && slices.Contains(p.node.GoFiles, filepath.Base(name))
}

// Editable reports whether the named file is editable in one of the packages, or is one of theirs that
// this build leaves out, such as a test.
func (p *Program) Editable(name string) bool {
	i := slices.IndexFunc(p.Packages, func(pkg *Package) bool { return pkg.texts[name] != nil })
	return i >= 0 && p.Packages[i].Editable(name) || i < 0 && p.Creatable(name)
}

// Creatable reports whether a new file of that name would belong to one of the user's packages.
func (p *Program) Creatable(name string) bool {
	dir := filepath.Dir(name)
	return filepath.Ext(name) == ".go" && slices.ContainsFunc(p.Packages, func(pkg *Package) bool { return pkg.Own() && pkg.node.Dir == dir })
}

// ReadFile returns the text that a file of any of the packages was parsed from, and that of any other as it is on disk.
func (p *Program) ReadFile(name string) ([]byte, error) {
	for _, pkg := range p.Packages {
		if text, ok := pkg.texts[name]; ok {
			return text, nil
		}
	}
	return os.ReadFile(name)
}

// OwnSources lists the packages that are the user's.
func (p *Program) OwnSources() (own []*source.Package) {
	for _, pkg := range p.Packages {
		if pkg.Own() {
			own = append(own, pkg.Package)
		}
	}
	return own
}
