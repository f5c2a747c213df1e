package driver

import (
	"path/filepath"

	"github.com/nplusonelint/nplusonelint/internal/driver/edit"
	"github.com/nplusonelint/nplusonelint/internal/driver/load"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/report"
	"github.com/nplusonelint/nplusonelint/internal/userfile"
)

const (
	notOurs guard.Reason = "the file belongs to a dependency or uses cgo"
	misfit  guard.Reason = "the fix does not fit the files"
)

// attachPatch gives an entry the patch of its fix, or takes the fix away.
func attachPatch(program *load.Program, entry *report.Entry) {
	if entry.Fix == nil {
		return
	}
	patch, refusal := patchOf(program, entry.Fix)
	entry.Patch = patch
	entry.SetRefusal(program.Fset, refusal)
}

// patchOf resolves a change against the user's files, or says why the command will not make it.
func patchOf(program *load.Program, change *finding.Change) (edit.Patch, *guard.Refusal) {
	patch, err := edit.NewPatch(program.Fset, change, program.ReadFile)
	if err != nil {
		return nil, misfit.Refuse("change-malformed", nil).Because(err.Error())
	}
	for _, part := range patch {
		if refusal := refusePart(program, part); refusal != nil {
			return nil, refusal
		}
	}
	return patch, nil
}

func refusePart(program *load.Program, part edit.Part) *guard.Refusal {
	if !part.IsNew {
		if !program.Editable(part.Name) {
			return notOurs.Refuse("file-of-dependency-or-cgo", nil).Because(filepath.Base(part.Name))
		}
		return nil
	}
	if !program.Creatable(part.Name) {
		return misfit.Refuse("new-file-outside-packages", nil).Because(filepath.Base(part.Name) + " would be in no package of the module")
	}
	if err := userfile.CheckAbsent(part.Name); err != nil {
		return misfit.Refuse("new-file-exists", nil).Because(err.Error())
	}
	return nil
}
