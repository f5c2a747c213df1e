package sqltext

// A Verb is what a statement does.
type Verb uint8

// The verbs.
const (
	Unknown Verb = iota // not recognisable as SQL
	Read                // SELECT, and WITH or VALUES that change nothing
	Write               // INSERT, UPDATE, DELETE, REPLACE, MERGE, CALL, and WITH that holds one
	Schema              // DDL and maintenance
	Session             // transaction control, SET, PRAGMA, SHOW, LOCK and the like
	Copy                // COPY, whose rows a driver queues
)

// Hole stands for a part of a statement that is not known.
const Hole = "\x00"

// VerbOf returns what a statement does. The text may be a prefix, and may hold holes.
func VerbOf(sql string) Verb {
	list := lex(sql)
	for list.at(0).is("(") {
		list = list[1:]
	}
	first, rest := list.at(0), list.from(1)
	if first.kind != word || isProse(first, rest) {
		return Unknown
	}
	switch first.name {
	case "select", "values", "table":
		return Read
	case "with":
		return verbOfWith(rest)
	case "insert", "update", "delete", "replace", "merge", "upsert", "call":
		return Write
	case "create", "alter", "drop", "truncate", "rename", "comment", "grant", "revoke",
		"vacuum", "analyze", "reindex", "optimize", "refresh", "cluster":
		return Schema
	case "begin", "start", "commit", "end", "rollback", "savepoint", "release", "set", "reset", "use",
		"pragma", "show", "describe", "explain", "lock", "unlock", "listen", "unlisten", "notify",
		"discard", "deallocate", "attach", "detach":
		return Session
	case "copy":
		return Copy
	}
	return Unknown
}

// isProse tells "delete the file" from a statement by the word that the verb calls for.
func isProse(first token, rest tokens) bool {
	if rest.at(0).is(":") || rest.at(1).is(":") && !rest.at(2).is(":") {
		return true
	}
	var needs []string
	switch first.name {
	case "select":
		// Without FROM, three bare words in a row are a sentence.
		for i := range 3 {
			if t := rest.at(i); t.kind != word || reserved(t) {
				return false
			}
		}
		needs = []string{"from"}
	case "insert", "replace", "merge", "upsert":
		needs = []string{"into", "values", "set", "select", "or", "ignore"}
	case "update":
		needs = []string{"set", "join", "as"}
	case "delete":
		needs = []string{"from"}
	case "with":
		needs = []string{"as"}
	case "copy":
		needs = []string{"from", "to"}
	default:
		return false
	}
	for _, t := range rest {
		if t.kind != word && t.kind != other || t.is(",") || t.is(".") || t.is(needs...) {
			return false
		}
	}
	return len(rest) > 1 // anything shorter may be a prefix
}

func verbOfWith(list tokens) Verb {
	for i, t := range list {
		// FOR UPDATE and a column named "update" follow no parenthesis; insert(...) is a function.
		if list.at(i-1).is("(", ")") && t.is("insert", "update", "delete", "merge", "replace") && !list.at(i+1).is("(") {
			return Write
		}
	}
	return Read
}
