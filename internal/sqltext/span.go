package sqltext

// A Span is a range of bytes in a statement. The zero Span stands for a part that is absent.
type Span struct{ Start, End int }

// Present reports whether the span holds any text.
func (s Span) Present() bool { return s.End > s.Start }

// Contains reports whether inner lies within s.
func (s Span) Contains(inner Span) bool { return s.Start <= inner.Start && inner.End <= s.End }

// In returns the span's text.
func (s Span) In(sql string) string { return sql[s.Start:s.End] }
