package model

import "strings"

// Singular undoes a regular English plural.
func Singular(noun string) string {
	for _, rule := range [][2]string{{"ies", "y"}, {"sses", "ss"}, {"uses", "us"}, {"xes", "x"}, {"ches", "ch"},
		{"ss", "ss"}, {"us", "us"}, {"s", ""}} {
		if stem, ok := strings.CutSuffix(noun, rule[0]); ok && stem != "" {
			return stem + rule[1]
		}
	}
	return noun
}
