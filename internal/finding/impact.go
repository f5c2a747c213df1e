package finding

import "slices"

// An Impact says how much a finding is likely to cost.
type Impact uint8

// The impacts, from the least.
const (
	Low Impact = iota
	Medium
	High
)

var impactNames = []string{Low: "low", Medium: "medium", High: "high"}

func (i Impact) String() string { return impactNames[i] }

// ParseImpact reads what String gives.
func ParseImpact(name string) (Impact, bool) {
	i := slices.Index(impactNames, name)
	return Impact(max(i, 0)), i >= 0
}
