package finding

import (
	"fmt"
	"go/ast"
	"go/token"
	"path/filepath"
	"slices"

	"golang.org/x/tools/go/analysis"
)

// A Change is the fix of one finding. It is applied whole or not at all.
type Change struct {
	Message  string
	Edits    []analysis.TextEdit // in any files of the module that are loaded
	NewFiles []NewFile
}

// A NewFile is one that a change adds to a package of the module.
type NewFile struct {
	Name string // absolute
	Text []byte
}

// ChangeOf returns the change that makes the edits of a fix, or nil if there is no fix.
func ChangeOf(fix *analysis.SuggestedFix) *Change {
	if fix == nil {
		return nil
	}
	return &Change{Message: fix.Message, Edits: fix.TextEdits}
}

// IsWithin reports whether the change touches nothing but these files.
func (c *Change) IsWithin(files []*ast.File) bool {
	for _, edit := range c.Edits {
		if !slices.ContainsFunc(files, func(file *ast.File) bool { return file.FileStart <= edit.Pos && edit.Pos <= file.FileEnd }) {
			return false
		}
	}
	return len(c.NewFiles) == 0
}

// FixCommand words how to make the fix of the finding at a position, for a host that cannot.
func FixCommand(fset *token.FileSet, pos token.Pos) string {
	at := fset.Position(pos)
	return fmt.Sprintf("in this directory run nplusonelint -fix %s:%d", filepath.Base(at.Filename), at.Line)
}
