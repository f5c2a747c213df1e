package baseline

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/scope"
	"github.com/nplusonelint/nplusonelint/internal/source"
)

// A Coverage says where a run has looked. An entry elsewhere is neither stale nor to be dropped.
type Coverage struct {
	rules []string
	files map[moduleFile]bool
	roots map[string]string // directories, by module
	left  map[Key]bool
}

type moduleFile struct{ module, path string }

// NewCoverage returns the coverage of a run of the named rules on no package yet.
func NewCoverage(rules []string) *Coverage {
	return &Coverage{rules, map[moduleFile]bool{}, map[string]string{}, map[Key]bool{}}
}

// Leave records that the run passes over the findings with a key.
func (c *Coverage) Leave(key Key) { c.left[key] = true }

// Add records a package that was checked.
func (c *Coverage) Add(pkg *source.Package, inScope *scope.Scope) {
	for _, file := range pkg.Files {
		if inScope.Skips(file) {
			continue
		}
		path := inScope.Path(file)
		c.files[moduleFile{pkg.Module, path}] = true
		if root, ok := strings.CutSuffix(pkg.Fset.File(file.FileStart).Name(), filepath.FromSlash("/"+path)); ok {
			c.roots[pkg.Module] = root
		}
	}
}

// Covers reports whether the run would have found a finding with the key, had there been one.
func (c *Coverage) Covers(key Key) bool {
	if !slices.Contains(c.rules, key.Rule) || c.left[key] {
		return false
	}
	if c.files[moduleFile{key.Module, key.File}] {
		return true
	}
	root, known := c.roots[key.Module]
	if !known {
		return false
	}
	_, err := os.Lstat(root + filepath.FromSlash("/"+key.File))
	return errors.Is(err, fs.ErrNotExist)
}
