// Package elsewhere changes keys out of the loop's sight.
package elsewhere

var Tenant int64

func NextTenant() { Tenant++ }

type Ticket struct{ Number int64 }

func (t *Ticket) Advance() { t.Number++ }
