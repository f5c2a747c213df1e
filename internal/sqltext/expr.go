package sqltext

// outer returns the indexes of these keywords or signs outside parentheses and CASE expressions.
func (l tokens) outer(names ...string) []int {
	var found []int
	depth := 0
	for i, t := range l {
		switch {
		case t.is("(", "case"):
			depth++
		case t.is(")", "end"):
			depth--
		case depth == 0 && t.is(names...) && !l.at(i-1).is("."):
			found = append(found, i)
		}
	}
	return found
}

// group counts the tokens of the parenthesis that opens the list.
func (l tokens) group() int {
	depth := 0
	for i, t := range l {
		if t.is("(") {
			depth++
		} else if t.is(")") {
			depth--
		}
		if depth == 0 {
			return i + 1
		}
	}
	return len(l)
}

// split cuts the list at the separators. It fails if a part is empty.
func (l tokens) split(separators []int) ([]tokens, bool) {
	var parts []tokens
	start := 0
	for _, end := range append(separators, len(l)) {
		if end == start {
			return nil, false
		}
		parts, start = append(parts, l[start:end]), end+1
	}
	return parts, true
}

func terms(list tokens) ([]Term, bool) {
	var ands []int
	between := 0
	for _, i := range list.outer("and", "between", "or", "xor", "|") {
		switch t := list[i]; {
		case t.is("between"):
			between++
		case t.is("and") && between > 0:
			between--
		case t.is("and"):
			ands = append(ands, i)
		case !t.is("|") || list.at(i+1).is("|"): // in MySQL, || is OR
			return []Term{{Span: list.span()}}, true
		}
	}
	parts, ok := list.split(ands)
	var found []Term
	for _, part := range parts {
		term := Term{Span: part.span()}
		for len(part) > 2 && part[0].is("(") && part.group() == len(part) {
			part = part[1 : len(part)-1]
		}
		if sides, ok := part.split(part.outer("=")); ok && len(sides) == 2 && isOperand(sides[0]) && isOperand(sides[1]) {
			term.Left, term.Right = expression(sides[0]), expression(sides[1])
		}
		found = append(found, term)
	}
	return found, ok
}

func isOperand(list tokens) bool {
	return column(list).Present() || len(list) == 1 && (list[0].kind == placeholder || list[0].kind == literal)
}

func expression(list tokens) Expr {
	lead := list
	for lead.at(0).is("(", "+") {
		lead = lead[1:]
	}
	return Expr{Span: list.span(), Column: column(list), Ordinal: lead.at(0).kind == literal}
}

func column(list tokens) Column {
	if _, size := dottedName(list); size == 0 || size != len(list) {
		return Column{}
	}
	return Column{Span: list.span(), Table: list.at(len(list) - 3).name, Name: list[len(list)-1].name}
}
