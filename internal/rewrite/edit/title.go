package edit

import (
	"slices"
	"strings"
)

// Assume adds a clause such as "no row has many children" to the title, which makes this a review fix.
func (f *Fix) Assume(clause string) {
	if !slices.Contains(f.assumptions, clause) {
		f.assumptions = append(f.assumptions, clause)
	}
}

// assuming spells the end of the title: ", assuming that A, that B and that C".
func (f *Fix) assuming() string {
	last := len(f.assumptions) - 1
	if last < 0 {
		return ""
	}
	if last == 0 {
		return ", assuming that " + f.assumptions[0]
	}
	return ", assuming that " + strings.Join(f.assumptions[:last], ", that ") + " and that " + f.assumptions[last]
}

// Note adds to the title what is left for the user to do.
func (f *Fix) Note(clause string) { f.notes += " (" + clause + ")" }
