package joins

import (
	"slices"
	"strings"
)

// noun reduces the name of a table, type or field to a form in which "order_items", "OrderItem"
// and "shop.OrderItems" agree.
func noun(name string) string {
	name = strings.ReplaceAll(strings.ToLower(unqualified(name)), "_", "")
	for _, ending := range [][2]string{
		{"people", "person"}, {"children", "child"}, {"ies", "y"}, {"ie", "y"}, {"sses", "ss"}, {"uses", "us"}, {"use", "us"},
		{"xes", "x"}, {"ches", "ch"}, {"shes", "sh"}, {"ss", "ss"}, {"us", "us"}, {"s", ""},
	} {
		if stem, ok := strings.CutSuffix(name, ending[0]); ok {
			return stem + ending[1]
		}
	}
	return name
}

func unqualified(name string) string { return name[strings.LastIndexByte(name, '.')+1:] }

func lastWord(name string) string { return name[strings.LastIndexAny(name, "._")+1:] }

func isPlural(table string) bool {
	word := lastWord(table)
	return word == "people" || word == "children" ||
		strings.HasSuffix(word, "s") && !strings.HasSuffix(word, "ss") && !strings.HasSuffix(word, "us")
}

// referent returns the noun of what a column such as owner_id refers to, or "".
func referent(column string) string {
	for _, suffix := range []string{"_id", "_uuid", "id"} {
		if stem, ok := strings.CutSuffix(column, suffix); ok && len(stem) > 2 && !strings.HasSuffix(stem, "val") {
			return noun(stem)
		}
	}
	return ""
}

// isPrimary reports whether a column is named like the key of its own table.
func isPrimary(table, column string) bool {
	return column == "id" || column == "uuid" || table != "" && referent(column) == noun(table)
}

// The nouns of tables that commonly hold at most one row for a parent: for any parent, for a person
// (an employee is a user, but a department has many), and for a sale.
var (
	extensions = nouns(`profile setting preference pref config configuration option detail info information
		meta metadata data extra ext extension stat statistic summary total count counter rank state status
		credential password secret auth avatar cover thumbnail bio content body text description
		address location passport license licence wallet balance cart quota inventory stock
		billing spec specification cache latest current`)
	people, roles = nouns(`user person account member`), nouns(`account admin employee customer student teacher
		author driver doctor patient seller vendor subscription`)
	sales, papers = nouns(`order booking reservation purchase sale`), nouns(`invoice receipt shipment shipping delivery payment refund`)
)

func nouns(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[noun(word)] = true
	}
	return set
}

func isExtension(child, parent string) bool {
	of, word := noun(lastWord(parent)), noun(lastWord(child))
	return extensions[word] || people[of] && roles[word] || sales[of] && papers[word]
}

// selectors are the last words of columns that, with a parent's key, commonly single out one row.
var selectors = strings.Fields(`id uuid key name slug code email username login token hash sku isbn number no num label title
	locale lang language currency version revision position rank seq index type kind role provider
	day date month year period primary default main current latest active`)

func isSelector(column string) bool {
	return referent(column) != "" || slices.Contains(selectors, lastWord(column))
}

// identifiers are the columns besides its key by which one row of a table is commonly looked up.
var identifiers = strings.Fields(`name slug code email username login token sku isbn`)
