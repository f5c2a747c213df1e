package driver

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/rules"
)

// settings is the command line.
type settings struct {
	options   lint.Options
	patterns  []string
	dir       string // absolute after parse
	tags      string
	fix, diff bool
}

func (s *settings) flagSet() *flag.FlagSet {
	flags := flag.NewFlagSet("nplusonelint", flag.ContinueOnError)
	flags.StringVar(&s.dir, "C", "", "run as if started in `dir`")
	flags.StringVar(&s.tags, "tags", "", "comma-separated build `tags`")
	flags.BoolVar(&s.fix, "fix", false, "rewrite the loops that have a safe fix, and list the other findings")
	flags.BoolVar(&s.diff, "diff", false, "with -fix, print a unified diff and write nothing")
	s.options.RegisterFlags(flags)
	return flags
}

func (s *settings) parse(args []string) error {
	flags := s.flagSet()
	flags.SetOutput(io.Discard) // Run prints the error, without the whole usage
	if err := flags.Parse(args); err != nil {
		return err
	}
	if s.diff && !s.fix {
		return errors.New("-diff needs -fix")
	}
	if err := s.options.Validate(); err != nil {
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

func (s *settings) isFile(name string) bool {
	if !filepath.IsAbs(name) {
		name = filepath.Join(s.dir, name)
	}
	info, err := os.Stat(name)
	return err == nil && !info.IsDir()
}

func printUsage(w io.Writer) {
	fmt.Fprint(w, `nplusonelint finds and rewrites N+1 queries.

Usage:
  nplusonelint [flags] [packages]    the default is ./...
  nplusonelint version
  go vet -vettool=$(which nplusonelint) ./...

Flags:
`)
	flags := new(settings).flagSet()
	flags.SetOutput(w)
	flags.PrintDefaults()
	fmt.Fprint(w, "\nRules:\n")
	for _, rule := range rules.All {
		fmt.Fprintf(w, "  %-11s %s\n", rule.Name, rule.Summary)
	}
	fmt.Fprint(w, "\nExit codes: 0 clean, 3 findings, 1 could not analyse, 2 wrong usage.\n")
}
