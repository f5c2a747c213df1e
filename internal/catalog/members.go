package catalog

import (
	"iter"
	"path"
	"strings"
)

// A Member is one function or method of a library's table.
type Member struct {
	Package, Type, Name string
	Role                Role
	Verb                string
}

// Members expands the library's entries.
func (l *Library) Members() iter.Seq[Member] {
	return func(yield func(Member) bool) {
		for _, root := range l.Paths {
			for _, entry := range l.Entries {
				if entry.Only != "" && entry.Only != root {
					continue
				}
				for typ := range strings.SplitSeq(entry.Types, " ") {
					for name := range strings.FieldsSeq(entry.Names) {
						if !yield(Member{path.Join(root, entry.Package), typ, name, entry.Role, entry.Verb}) {
							return
						}
					}
				}
			}
		}
	}
}
