package sqltext

import (
	"cmp"
	"slices"
	"strings"
)

// A Conduct is what a SELECT does besides giving the rows that match. Each field holds the words
// that show it, or "".
type Conduct struct {
	Locks    string // it locks rows, or takes a named lock
	Acts     string // it may change something: an unknown function, a sequence, INTO, a second statement
	Volatile string // its answer may differ although nothing was written
}

// ConductOf reads a SELECT, or a fragment of one such as a builder is given. The text may hold holes.
func ConductOf(sql string) Conduct { return conductOf(sql, true) }

// KnownConductOf is ConductOf for a text that need not be SQL at all, so an unknown word says nothing.
func KnownConductOf(text string) Conduct {
	c := conductOf(text, false)
	if strings.HasPrefix(c.Locks, "FOR ") && readsAsEnglish(text) {
		c.Locks = ""
	}
	return c
}

// readsAsEnglish tells "account 7 is due for update" from " for update" and from "where id = ? for update".
func readsAsEnglish(text string) bool {
	list := lex(text)
	soundsLikeSQL := func(t token) bool {
		return t.is("select", "from", "where", "order", "limit", "=", ")") || t.kind == hole
	}
	return !strings.Contains(text, "FOR ") && !list.at(0).is("for") && !list.at(1).is("for") && !slices.ContainsFunc(list, soundsLikeSQL)
}

func conductOf(text string, isSQL bool) (c Conduct) {
	list := lex(text)
	for i := range list {
		found := list.phraseAt(i)
		if found == (Conduct{}) && isSQL {
			found = list.signAt(i)
		}
		c = Conduct{cmp.Or(c.Locks, found.Locks), cmp.Or(c.Acts, found.Acts), cmp.Or(c.Volatile, found.Volatile)}
	}
	if isSQL && strings.Contains(text, "/*!") {
		c.Acts = cmp.Or(c.Acts, "/*!") // MySQL runs such a comment
	}
	return c
}

// phraseAt finds the forms that are unlikely to be anything but SQL.
func (l tokens) phraseAt(i int) Conduct {
	t, next := l[i], l.at(i+1)
	switch {
	case t.is("for") && next.is("update", "share"):
		return Conduct{Locks: "FOR " + strings.ToUpper(next.name)}
	case t.is("for") && (next.is("key") && l.at(i+2).is("share") || next.is("no") && l.at(i+2).is("key")):
		return Conduct{Locks: "FOR KEY"}
	case t.is("lock") && next.is("in") && l.at(i+2).is("share"):
		return Conduct{Locks: "LOCK IN SHARE MODE"}
	case t.is("next") && next.is("value") && l.at(i+2).is("for"):
		return Conduct{Acts: "NEXT VALUE FOR"}
	case t.is("previous") && next.is("value") && l.at(i+2).is("for"):
		return Conduct{Volatile: "PREVIOUS VALUE FOR"}
	case t.is("nextval"):
		return Conduct{Acts: "nextval"}
	case t.is("tablesample"):
		return Conduct{Volatile: "TABLESAMPLE"}
	case t.kind == word && clockWords[t.name]:
		return Conduct{Volatile: t.name}
	case l.isCall(i) && strings.Contains(t.name, "_lock"):
		return Conduct{Locks: t.name}
	case l.isCall(i) && volatileFunctions[t.name]:
		return Conduct{Volatile: t.name}
	}
	return Conduct{}
}

// signAt finds the forms that mean something only in a text that is known to be SQL.
func (l tokens) signAt(i int) Conduct {
	t, next := l[i], l.at(i+1)
	switch {
	case t.is(";") && next.kind != none:
		return Conduct{Acts: "a second statement"}
	case t.is("into"):
		return Conduct{Acts: "INTO"}
	case t.is(":") && next.is("="):
		return Conduct{Acts: ":="}
	case l.isCall(i) && !l.isBuiltin(i):
		return Conduct{Acts: strings.ReplaceAll(t.name, Hole, "…")}
	case t.is("updlock", "xlock", "holdlock"):
		return Conduct{Locks: t.name}
	case t.is("@") && next.is("@") && l.at(i+2).Start == next.End:
		return Conduct{Volatile: "@@" + l.at(i+2).name}
	case t.kind == literal && clockLiterals[t.name]:
		return Conduct{Volatile: "'" + t.name + "'"}
	case t.isName() && isSystemTable(t.name):
		return Conduct{Volatile: t.name}
	}
	return Conduct{}
}

// isCall tells f(x) from the other names that a parenthesis follows.
func (l tokens) isCall(i int) bool {
	t, before := l[i], l.at(i-1)
	switch {
	case !l.at(i + 1).is("("):
		return false
	case !t.isName() && t.kind != hole:
		return false
	case t.kind == hole && t.name == Hole: // name + "(?)" is a call, and " AND id " + operator + " (...)" is none
		return t.End == l.at(i+1).Start
	case t.kind == word && syntaxWords[t.name]:
		return false
	case before.is(")") && l.endsModifier(i-1):
	case before.is("as", "::", ")"): // a type such as numeric(5), or an alias with its columns
		return false
	}
	end := i + 1 + l.from(i+1).group()
	namesColumns := l.at(end).is("as") && l.at(end+1).is("(", "materialized", "not") // WITH tree(id) AS (...)
	return !namesColumns
}

// endsModifier reports whether a parenthesis closes DISTINCT ON (...) or TOP (...), which a column follows.
func (l tokens) endsModifier(closing int) bool {
	for i := range closing {
		opens := l[i].is("top") || l[i].is("on") && l.at(i-1).is("distinct")
		if opens && l.at(i+1).is("(") && i+l.from(i+1).group() == closing {
			return true
		}
	}
	return false
}

// isBuiltin is false for app.lower(x) and "lower"(x), which may be the application's.
func (l tokens) isBuiltin(i int) bool {
	if l[i].kind != word || l.at(i-1).is(".") {
		return false
	}
	kind := funcKind(l[i].name)
	return kind == Scalar || kind == Aggregate || steadyFunctions[l[i].name] || isJSONFunction(l[i].name)
}

// isJSONFunction leaves out other names that merely start like those of the databases' own.
func isJSONFunction(name string) bool {
	for _, family := range []string{"json_", "jsonb_"} {
		if rest, ok := strings.CutPrefix(name, family); ok {
			return jsonFunctions[rest]
		}
	}
	return false
}

func isSystemTable(name string) bool {
	return strings.HasPrefix(name, "pg_") || name == "information_schema" || name == "performance_schema" || name == "last_value"
}

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

var (
	syntaxWords = wordSet(`by any some array row over filter index key against match interval partition rollup cube sets
		grouping ilike top zone escape bernoulli system repeatable`)

	clockWords    = wordSet("current_date current_time current_timestamp localtime localtimestamp utc_date utc_time utc_timestamp currval")
	clockLiterals = wordSet("now today tomorrow yesterday")

	// volatileFunctions change nothing. Those of dates read the clock if they are given no date.
	volatileFunctions = wordSet(`now sysdate curdate curtime getdate clock_timestamp statement_timestamp transaction_timestamp
		timeofday unix_timestamp unixepoch julianday strftime date time datetime age
		rand random randomblob random_normal random_bytes gen_random_bytes gen_random_uuid uuid uuid_short uuidv4 uuidv7
		uuid_generate_v1 uuid_generate_v4 sys_guid newid
		lastval last_insert_id last_insert_rowid changes total_changes row_count found_rows connection_id current_setting`)

	// steadyFunctions are built in, beyond the few that funcKind allows in a batched statement.
	steadyFunctions = wordSet(`ascii btrim char character_length chr convert elt field find_in_set format initcap instr
		locate lpad rpad md5 sha1 sha2 sha256 octet_length position overlay printf quote repeat reverse split_part starts_with
		strpos substring_index translate unhex unicode encode decode regexp_like regexp_match regexp_matches regexp_replace regexp_substr
		ceiling div exp ln log mod pi pow power sign sqrt trunc truncate sin cos tan asin acos atan atan2 degrees radians
		isnull nvl typeof
		date_add date_sub date_bin date_format date_part date_trunc datediff day dayofweek extract from_unixtime hour minute
		month week year make_date make_interval str_to_date timestamp timestampadd timestampdiff timezone to_char to_date to_number to_timestamp
		array_append array_cat array_length array_position array_remove array_to_json array_to_string cardinality generate_series
		string_to_array unnest json row_to_json to_json to_jsonb
		to_tsvector to_tsquery plainto_tsquery websearch_to_tsquery setweight ts_headline ts_rank ts_rank_cd
		row_number rank dense_rank ntile lag lead first_value last_value nth_value percentile_cont percentile_disc stddev variance`)

	jsonFunctions = wordSet(`array array_elements array_elements_text array_length build_array build_object contains contains_path
		each each_text extract extract_path extract_path_text group_object keys length object object_agg objectagg object_keys
		path_exists path_query quote search set strip_nulls table type typeof unquote valid value`)
)
