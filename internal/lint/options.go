// Package lint runs the rules on one package. The analyzer and the standalone driver share it,
// and differ only in how much of the program they can link.
package lint

// Options are the settings that reach the analysis. The zero value is the default.
type Options struct {
	Disable []string // rule names
	Tests   bool     // also report in test files
	Exclude []string // patterns of files to skip
}
