package driver

import (
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/driver/edit"
)

// A draft holds the files of all fixes that are to be made.
type draft struct {
	files  edit.Draft
	groups []group // no file is in two of them
}

// A group is the files of some fixes that are linked by the files they share.
// To write only some of them would leave half a fix.
type group struct {
	names []string // sorted
	fixes int
}

func newDraft() *draft { return &draft{files: edit.Draft{}} }

// add merges one more fix into all its files, or into none.
func (d *draft) add(patch edit.Patch) error {
	if err := d.files.Add(patch); err != nil {
		return err
	}
	joined := group{fixes: 1}
	for _, part := range patch {
		joined.names = append(joined.names, part.Name)
		if i := slices.IndexFunc(d.groups, func(g group) bool { return slices.Contains(g.names, part.Name) }); i >= 0 {
			joined.names = append(joined.names, d.groups[i].names...)
			joined.fixes += d.groups[i].fixes
			d.groups = slices.Delete(d.groups, i, i+1)
		}
	}
	slices.Sort(joined.names)
	joined.names = slices.Compact(joined.names)
	at, _ := slices.BinarySearchFunc(d.groups, joined, func(a, b group) int { return slices.Compare(a.names, b.names) })
	d.groups = slices.Insert(d.groups, at, joined)
	return nil
}
