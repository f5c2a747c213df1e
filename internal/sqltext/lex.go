package sqltext

import (
	"slices"
	"strings"
)

// Limits on the text that is read. What lies past MaxSize is taken as a hole.
const (
	MaxSize  = 64 << 10
	MaxDepth = 64
)

type tokenKind uint8

const (
	none   tokenKind = iota // before the first token or after the last
	word                    // keyword or bare name
	quoted                  // name in double quotes or backticks
	literal
	placeholder
	hole  // a Hole, with the name that it is part of
	other // one byte of an operator or of punctuation
)

type token struct {
	Span
	kind tokenKind
	name string // in lower case and without quotes

	// doubtful marks text that is cut short, or that the dialects would split differently.
	doubtful bool
}

// is reports whether the token is one of these keywords or signs.
func (t token) is(names ...string) bool {
	return (t.kind == word || t.kind == other) && slices.Contains(names, t.name)
}

func (t token) isName() bool { return t.kind == quoted || t.kind == word && !reserved(t) }

func reserved(t token) bool {
	return t.is("select", "from", "where", "group", "having", "order", "limit", "offset", "fetch", "for",
		"union", "intersect", "except", "window", "into", "join", "inner", "left", "right", "full", "cross",
		"natural", "outer", "straight_join", "on", "using", "as", "and", "or", "xor", "not", "null", "is", "in",
		"like", "between", "case", "when", "then", "else", "end", "distinct", "all", "set", "values",
		"returning", "lateral", "only", "true", "false", "exists", "with", "lock", "collate")
}

type tokens []token

func (l tokens) at(i int) token {
	if i < 0 || i >= len(l) {
		return token{}
	}
	return l[i]
}

func (l tokens) from(i int) tokens { return l[min(i, len(l)):] }

func (l tokens) span() Span { return Span{l.at(0).Start, l.at(len(l) - 1).End} }

// lex splits the text and drops spaces and those comments on which all dialects agree.
func lex(sql string) tokens {
	if len(sql) > MaxSize {
		sql = sql[:MaxSize] + Hole
	}
	var list tokens
	doubt := false
	for at := 0; at < len(sql); {
		if size, doubtful := skip(sql[at:]); size > 0 {
			at += size
			doubt = doubt || doubtful
			continue
		}
		t := next(sql[at:])
		t.Span = Span{at, at + t.End}
		t.doubtful = t.doubtful || doubt
		list, at = append(list, t), t.End
	}
	if doubt && len(list) > 0 {
		list[len(list)-1].doubtful = true
	}
	return list
}

// skip measures the space or comment at the start of s.
func skip(s string) (size int, doubtful bool) {
	switch {
	case isSpace(s[0]):
		return 1, false
	case strings.HasPrefix(s, "--"), strings.HasPrefix(s, "# "):
		line, _, _ := strings.Cut(s, "\n")
		// MySQL wants a space after the dashes, and only MySQL takes # as a comment.
		return len(line), s[0] == '#' || len(line) > 2 && !isSpace(line[2]) || strings.Contains(line, Hole)
	case strings.HasPrefix(s, "/*"):
		body, _, closed := strings.Cut(s[2:], "*/")
		// PostgreSQL nests comments; MySQL runs those that start with ! or M!.
		return min(len(body)+4, len(s)), !closed || strings.Contains(body, "/*") || strings.Contains(body, Hole) ||
			strings.HasPrefix(strings.TrimPrefix(body, "M"), "!")
	}
	return 0, false
}

// next reads the token at the start of s, with its length in End.
func next(s string) token {
	switch c := s[0]; {
	case c == '\'' || c == '"' || c == '`':
		return nextQuoted(s)
	case c == '?':
		size := 1 + run(s[1:], isDigit)
		// ?1 is SQLite's alone; ?| and ?& are PostgreSQL's operators.
		return token{Span: Span{End: size}, kind: placeholder, name: s[:size],
			doubtful: size > 1 || strings.HasPrefix(s, "?|") || strings.HasPrefix(s, "?&")}
	case c == '$':
		return nextDollar(s)
	case isNameByte(c):
		size := run(s, func(c byte) bool { return isNameByte(c) || c == '$' })
		t := token{Span: Span{End: size}, kind: word, name: strings.ToLower(s[:size])}
		if strings.Contains(t.name, Hole) {
			t.kind, t.doubtful = hole, true
			if lead := strings.Index(s, Hole); lead > 0 && reserved(token{kind: word, name: strings.ToLower(s[:lead])}) {
				return next(s[:lead])
			}
		} else if isDigit(c) {
			t.kind = literal
		}
		return t
	case strings.HasPrefix(s, "::"):
		return token{Span: Span{End: 2}, kind: other, name: "::"}
	}
	// Named parameters, variables, and brackets, which quote names in SQLite.
	return token{Span: Span{End: 1}, kind: other, name: s[:1], doubtful: strings.ContainsAny(s[:1], `:@#[]{}\`)}
}

func nextQuoted(s string) token {
	t := token{Span: Span{End: len(s)}, kind: quoted, doubtful: true}
	if s[0] == '\'' {
		t.kind = literal
	}
	for i := 1; i < len(s); i++ {
		if s[i] != s[0] {
			continue
		}
		if i+1 < len(s) && s[i+1] == s[0] {
			i++
			continue
		}
		t.End, t.name = i+1, strings.ToLower(s[1:i])
		t.doubtful = strings.Contains(s[:i+1], `\`+s[:1]) || strings.Contains(t.name, Hole)
		break
	}
	return t
}

// nextDollar reads $1, or a PostgreSQL string such as $tag$text$tag$.
func nextDollar(s string) token {
	if digits := run(s[1:], isDigit); digits > 0 {
		return token{Span: Span{End: 1 + digits}, kind: placeholder, name: s[:1+digits]}
	}
	size := 1 + run(s[1:], isNameByte)
	if strings.HasPrefix(s[size:], "$") {
		tag := s[:size+1]
		body, _, _ := strings.Cut(s[len(tag):], tag)
		size = min(len(body)+2*len(tag), len(s))
	}
	return token{Span: Span{End: size}, kind: literal, doubtful: true}
}

func run(s string, accept func(byte) bool) int {
	n := 0
	for n < len(s) && accept(s[n]) {
		n++
	}
	return n
}

func isSpace(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' }
func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isNameByte(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || isDigit(c) || c == '_' || c >= 0x80 || c == Hole[0]
}
