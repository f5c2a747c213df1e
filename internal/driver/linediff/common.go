package linediff

// keepCommon marks a longest common subsequence as kept, by the greedy algorithm of Myers (1986).
// A path has come to (x, y) when it has passed x lines of a and y of b; its diagonal is x-y.
func keepCommon(a, b side) {
	as, bs := a.sharedWith(b), b.sharedWith(a)
	if len(as) == 0 {
		return
	}
	var history []frontier // by number of changes
	x, y := 0, 0
	for changes := 0; x < len(as) || y < len(bs); changes++ {
		reached := make(frontier, changes+1)
		for i := range reached {
			x = 0
			if changes > 0 {
				_, x = history[changes-1].stepTo(i)
			}
			for y = x - (2*i - changes); x < len(as) && y < len(bs) && a.lines[as[x]] == b.lines[bs[y]]; {
				x, y = x+1, y+1
			}
			if reached[i] = x; x >= len(as) && y >= len(bs) {
				break
			}
		}
		history = append(history, reached)
	}
	for changes, i := len(history)-1, (x-y+len(history)-1)/2; changes >= 0; changes-- {
		from, start := 0, 0
		if changes > 0 {
			from, start = history[changes-1].stepTo(i)
		}
		for x := start; x < history[changes][i]; x++ {
			a.kept[as[x]], b.kept[bs[x-(2*i-changes)]] = true, true
		}
		i = from
	}
}

// A frontier holds the furthest x that n changes reach on the diagonals -n, -n+2, ... n.
type frontier []int

// stepTo returns the best way to entry i of the next frontier: the entry to leave, and x after the change.
func (f frontier) stepTo(i int) (from, x int) {
	if i == 0 || i < len(f) && f[i-1] < f[i] {
		return i, f[i] // an insertion
	}
	return i - 1, f[i-1] + 1 // a deletion
}

// sharedWith lists the lines that the other side has too. The search takes the square of the
// number of changes, and most changed lines are on one side only.
func (s side) sharedWith(other side) (indexes []int) {
	has := map[string]bool{}
	for _, line := range other.lines {
		has[line] = true
	}
	for i, line := range s.lines {
		if has[line] {
			indexes = append(indexes, i)
		}
	}
	return indexes
}
