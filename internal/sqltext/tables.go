package sqltext

import (
	"slices"
	"strings"
)

// Tables returns the names after FROM, JOIN, INTO and UPDATE, once each, in lower case and without
// quotes. A name keeps its schema. One that is or contains a hole is given as Hole.
func Tables(sql string) []string {
	list := lex(sql)
	var names []string
	inCall := []bool{false} // for each open parenthesis: FROM belongs to EXTRACT or the like
	for i, t := range list {
		before, top := list.at(i-1), len(inCall)-1
		switch {
		case t.is("("):
			inCall = append(inCall, before.is("extract", "substring", "trim", "overlay"))
		case t.is(")") && top > 0:
			inCall = inCall[:top]
		case t.is("from") && !inCall[top] && !before.is("distinct"),
			t.is("join", "straight_join", "into"),
			t.is("update") && !before.is("for", "key", "do", "on"):
			for _, name := range tableList(list.from(i+1), t.is("from", "update")) {
				if !slices.Contains(names, name) {
					names = append(names, name)
				}
			}
		}
	}
	return names
}

func tableList(list tokens, several bool) []string {
	var names []string
	for {
		if list.at(0).is("or") { // UPDATE OR IGNORE
			list = list.from(2)
		}
		if list.at(0).is("only", "ignore", "low_priority") {
			list = list[1:]
		}
		name, size := dottedName(list)
		if size == 0 || several && list.at(size).is("(") {
			return names
		}
		names = append(names, name)
		_, list = takeAlias(list[size:])
		if !several || !list.at(0).is(",") {
			return names
		}
		list = list[1:]
	}
}

// dottedName reads a name such as schema.table, and counts its tokens.
func dottedName(list tokens) (name string, size int) {
	var parts []string
	for i := 0; ; i += 2 {
		if t := list.at(i); !t.isName() && t.kind != hole && (i == 0 || t.kind != word) {
			break
		}
		parts, size = append(parts, list[i].name), i+1
		if !list.at(size).is(".") {
			break
		}
	}
	if name = strings.Join(parts, "."); strings.Contains(name, Hole) {
		return Hole, size
	}
	return name, size
}

func takeAlias(list tokens) (alias string, rest tokens) {
	switch {
	case list.at(0).is("as") && list.at(1).isName():
		return list[1].name, list[2:]
	case list.at(0).isName():
		return list[0].name, list[1:]
	}
	return "", list
}
