package sqltext

func (s *Select) readTables(list tokens) bool {
	for table := (Table{}); ; {
		var ok bool
		if list, ok = table.read(list); !ok {
			return false
		}
		if s.From = append(s.From, table); len(list) == 0 {
			return true
		}
		if table, list = readJoin(list); table.Join == NoJoin {
			return false
		}
	}
}

// read takes a table, its alias and its join condition from the start of the list.
func (t *Table) read(list tokens) (rest tokens, ok bool) {
	name, size := dottedName(list)
	if list.at(0).is("(") && list.at(1).is("select") {
		size = list.group()
	}
	if size == 0 {
		return nil, false
	}
	t.Name, t.Ref = name, list[size-1].Span
	if t.Alias, rest = takeAlias(list[size:]); t.Alias != "" {
		t.Ref = list[len(list)-len(rest)-1].Span
	}
	t.Span = list[:len(list)-len(rest)].span()
	switch {
	case rest.at(0).is("using") && rest.at(1).is("("):
		t.Using = true
		return rest[1+rest[1:].group():], true
	case rest.at(0).is("on"):
		end := append(rest.outer(",", "join", "inner", "left", "right", "full", "cross", "natural"), len(rest))[0]
		t.On, ok = terms(rest[1:end])
		return rest[end:], ok
	}
	return rest, true
}

func readJoin(list tokens) (Table, tokens) {
	if list[0].is(",") {
		return Table{Join: CrossJoin}, list[1:]
	}
	table := Table{Join: InnerJoin, Using: list[0].is("natural")}
	if table.Using {
		list = list[1:]
	}
	kinds := map[string]Join{"inner": InnerJoin, "left": LeftJoin, "right": RightJoin, "full": FullJoin, "cross": CrossJoin}
	if kind, ok := kinds[list.at(0).name]; ok && list[0].kind == word {
		table.Join, list = kind, list[1:]
	}
	if list.at(0).is("outer") {
		list = list[1:]
	}
	if !list.at(0).is("join") {
		return Table{}, nil
	}
	return table, list[1:]
}
