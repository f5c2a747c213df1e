package plan

import (
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
)

// An Assumption is what a review fix rests on.
type Assumption struct {
	Clause    string         // follows "assuming that" in the title
	Otherwise *guard.Refusal // takes the place of the fix where only safe ones are wanted
}

// FewRowsEach is the cost of a batch that reads all the rows of a key where the query stopped
// after a few: LIMIT, EXISTS, MIN or MAX on a key that is not known to be unique. Its refusal has
// the reason ReadsMore.
const FewRowsEach = "each key has few rows, as the batch reads them all"

// ReadsUnreached is what a batch assumes if it may fail on a row that the loop would never have read.
const ReadsUnreached = "every row can be read, also those that the loop would pass over"

// HooksRunAhead is what a batch assumes of a model whose methods the library calls for each row.
func HooksRunAhead(model string) string {
	return "the hooks of " + model + " may run ahead of the loop, once for each row, and leave its key alone"
}

// assume notes an assumption, if something objects to the fix as a safe one.
func (p *Plan) assume(clause string, otherwise *guard.Refusal) {
	if otherwise != nil {
		p.Assumes = append(slices.Clip(p.Assumes), Assumption{clause, otherwise})
	}
}

// mayAssume comes last among the guards, so that a refusal which -fixes=all would not lift is given first.
func mayAssume(p *Plan) *guard.Refusal {
	if p.Review || len(p.Assumes) == 0 {
		return nil
	}
	return p.Assumes[0].Otherwise
}
