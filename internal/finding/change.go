package finding

import (
	"go/token"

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

// IsWithin reports whether the change touches nothing but that file.
func (c *Change) IsWithin(file *token.File) bool {
	for _, edit := range c.Edits {
		if offset := int(edit.Pos) - file.Base(); offset < 0 || offset > file.Size() {
			return false
		}
	}
	return len(c.NewFiles) == 0
}
