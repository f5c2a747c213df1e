package driver

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/rules"
)

// settings is the command line.
type settings struct {
	options   lint.Options
	patterns  []string
	places    []place // if there are any, patterns holds their packages
	dir       string  // absolute after parse
	tags      string
	fix, diff bool

	format           string
	vetJSON, verbose bool

	baseline, writeBaseline string // as given
}

func newFlagSet() *flag.FlagSet {
	flags := flag.NewFlagSet("nplusonelint", flag.ContinueOnError)
	flags.SetOutput(io.Discard) // the caller prints the error, without the whole usage
	return flags
}

// commonFlags returns the flags that annotate takes too.
func (s *settings) commonFlags() *flag.FlagSet {
	flags := newFlagSet()
	flags.StringVar(&s.dir, "C", "", "run as if started in `dir`")
	flags.StringVar(&s.tags, "tags", "", "comma-separated build `tags`")
	flags.BoolVar(&s.diff, "diff", false, "with -fix or annotate, print a unified diff and write nothing")
	return flags
}

func (s *settings) flagSet() *flag.FlagSet {
	flags := s.commonFlags()
	flags.BoolVar(&s.fix, "fix", false, "rewrite the loops that have a safe fix, and list the other findings")
	flags.StringVar(&s.format, "format", formatText, "`format` of the findings: "+strings.Join(formats, ", "))
	flags.BoolVar(&s.vetJSON, "json", false, "print the findings as go vet -json does, and like it exit with 0 for them")
	flags.BoolVar(&s.verbose, "v", false, "print every finding in detail, and the limits that the analysis hit")
	flags.Func("baseline", "report only the findings that `file` does not hold", setFileName(&s.baseline))
	flags.Func("write-baseline", "record the findings in `file`", setFileName(&s.writeBaseline))
	s.options.RegisterFlags(flags)
	return flags
}

// setFileName refuses the empty name that an unset shell variable gives.
func setFileName(name *string) func(string) error {
	return func(value string) error {
		if *name = value; value == "" || strings.HasPrefix(value, "-") {
			return errors.New("want the name of a file")
		}
		return nil
	}
}

func (s *settings) parse(args []string) error {
	if err := s.parseWith(s.flagSet(), args); err != nil {
		return err
	}
	formatted := s.vetJSON || s.format != formatText
	switch {
	case !slices.Contains(formats, s.format):
		return fmt.Errorf("-format: unknown format %q; the formats are %s", s.format, strings.Join(formats, ", "))
	case s.vetJSON && s.format != formatText:
		return errors.New("-json is go vet's format; give either it or -format")
	case s.diff && !s.fix:
		return errors.New("-diff needs -fix")
	case s.diff && formatted:
		return errors.New("-diff prints no findings, so it takes neither -format nor -json")
	case s.writeBaseline != "" && formatted:
		return errors.New("-write-baseline prints no findings, so it takes neither -format nor -json")
	case s.writeBaseline != "" && s.fix:
		return errors.New("-write-baseline cannot be combined with -fix; fix first, then write the baseline")
	case s.writeBaseline != "" && s.baseline != "":
		return errors.New("give either -baseline or -write-baseline, which updates an existing file")
	}
	if err := s.readPlaces(); err != nil {
		return err
	}
	return s.options.Validate()
}

// parseWith reads the flags, and the packages after them.
func (s *settings) parseWith(flags *flag.FlagSet, args []string) error {
	if err := flags.Parse(args); err != nil {
		return err
	}
	if err := s.resolveDir(); err != nil {
		return fmt.Errorf("-C: %w", err)
	}
	s.patterns = flags.Args()
	if len(s.patterns) == 0 {
		s.patterns = []string{"./..."}
	}
	for _, pattern := range s.patterns {
		if strings.HasPrefix(pattern, "-") {
			return fmt.Errorf("flag %s must come before the packages", pattern)
		}
		if strings.HasSuffix(pattern, ".go") && s.isFile(pattern) {
			return fmt.Errorf("%s is a file; name its package's directory instead", pattern)
		}
	}
	return nil
}

func (s *settings) resolveDir() (err error) {
	if s.dir, err = filepath.Abs(s.dir); err != nil {
		return err
	}
	info, err := os.Stat(s.dir)
	if err == nil && !info.IsDir() {
		return fmt.Errorf("%s is not a directory", s.dir)
	}
	return err
}

// path resolves a name from the command line.
func (s *settings) path(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(s.dir, name)
}

func (s *settings) isFile(name string) bool {
	info, err := os.Stat(s.path(name))
	return err == nil && !info.IsDir()
}

func printUsage(w io.Writer) {
	fmt.Fprint(w, `nplusonelint finds and rewrites N+1 queries.

Usage:
  nplusonelint [flags] [packages]     report; the default is ./...
  nplusonelint -fix FILE.go:LINE      fix that finding alone
  nplusonelint explain [RULE]         describe a rule
  nplusonelint annotate [-diff] [-C dir] [-tags tags] [packages]
                                      mark the interface methods that query, for go vet, golangci-lint and gopls
  nplusonelint build-gopls -o FILE    build a gopls that holds the analyzer; it has its own -h
  nplusonelint version
  go vet -vettool=$(which nplusonelint) ./...

Flags:
`)
	flags := new(settings).flagSet()
	flags.SetOutput(w)
	flags.PrintDefaults()
	fmt.Fprint(w, "\nRules:\n")
	printRules(w)
	fmt.Fprint(w, "\nExit codes: 0 clean, 3 findings, 1 could not analyse, 2 wrong usage.\n")
}

func printRules(w io.Writer) {
	for _, rule := range rules.All {
		fmt.Fprintf(w, "  %-11s %s\n", rule.Name, rule.Summary)
	}
}
