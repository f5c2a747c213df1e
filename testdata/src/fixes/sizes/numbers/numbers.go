// Package numbers stands for a query of parents whose number no data set has.
package numbers

import "example.com/fixtures/fixes/harness"

// UpTo returns 1 to n, and counts as one statement.
func UpTo(e *harness.Env, n int64) (ids []int64) {
	e.Count()
	for len(ids) < int(n) {
		ids = append(ids, int64(len(ids)+1))
	}
	return ids
}
