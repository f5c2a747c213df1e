// Package presets keeps lists that another package ranges over.
package presets

var Kinds = []string{"walk", "meal"}

var Loaded []string

func Load(read func() []string) { Loaded = read() }

func Colours() []string { return []string{"red", "brown"} }

func Unique(names []string) (unique []string) {
	for _, name := range names {
		unique = append(unique, name)
	}
	return unique
}
