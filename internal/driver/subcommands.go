package driver

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/nplusonelint/nplusonelint/internal/annotate"
	"github.com/nplusonelint/nplusonelint/internal/driver/edit"
	"github.com/nplusonelint/nplusonelint/internal/driver/load"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/gopls"
	"github.com/nplusonelint/nplusonelint/internal/rule"
	"github.com/nplusonelint/nplusonelint/rules"
)

func (c *command) printVersion(args []string) int {
	if len(args) > 0 {
		return c.usage(errors.New("version takes no arguments"))
	}
	fmt.Fprintln(c.stdout, "nplusonelint", version(), runtime.Version())
	return exitClean
}

// explain prints a rule's doc, or without an argument the list of rules.
func (c *command) explain(args []string) int {
	flags := newFlagSet()
	if err := flags.Parse(args); err != nil {
		return c.usage(err)
	}
	i := slices.IndexFunc(rules.All, func(r *rule.Rule) bool { return r.Name == flags.Arg(0) })
	switch {
	case flags.NArg() == 0:
		printRules(c.stdout)
	case flags.NArg() > 1:
		return c.usage(errors.New("explain takes one rule"))
	case i < 0:
		c.note("unknown rule %q; the rules are:", flags.Arg(0))
		printRules(c.stderr)
		return exitUsage
	default:
		if _, err := io.WriteString(c.stdout, rules.All[i].Doc); err != nil {
			return c.abort(err)
		}
	}
	return exitClean
}

// annotate writes what linking the module proves as directives, for the hosts that cannot link it.
func (c *command) annotate(ctx context.Context, args []string) int {
	if err := c.parseWith(c.commonFlags(), args); err != nil {
		return c.usage(err)
	}
	files, problems := c.draftDirectives(ctx)
	if len(problems) > 0 {
		// A missing implementation could make a directive wrong, and a directive outweighs the code.
		c.fail(problems...)
		return c.abort(errors.New("nothing annotated: some code could not be analysed"))
	}
	written, _ := c.emit(files)
	if c.diff {
		c.note("would write %s", count(written, "directive"))
	} else {
		c.note("wrote %s", count(written, "directive"))
	}
	return c.exitCode()
}

func (c *command) draftDirectives(ctx context.Context) (*draft, []error) {
	status := c.startProgress()
	defer status.stop()
	l, err := c.link(ctx, status)
	if err != nil {
		return nil, []error{err}
	}
	files := newDraft()
	for _, pkg := range l.matched() {
		if err := draftInsertions(files, pkg, annotate.Edits(pkg.Package, l.program)); err != nil {
			return nil, []error{fmt.Errorf("%s: %w", pkg.Types.Path(), err)}
		}
	}
	return files, l.problems()
}

// draftInsertions makes each insertion a fix of its own, so that they are counted.
func draftInsertions(files *draft, pkg *load.Package, insertions []analysis.TextEdit) error {
	for _, insertion := range insertions {
		if !pkg.Editable(pkg.Fset.File(insertion.Pos).Name()) {
			continue
		}
		patch, err := edit.NewPatch(pkg.Fset, &finding.Change{Edits: []analysis.TextEdit{insertion}}, pkg.ReadFile)
		if err != nil {
			return err
		}
		if err := files.add(patch); err != nil {
			return err
		}
	}
	return nil
}

func (c *command) buildGopls(ctx context.Context, args []string) int {
	err := gopls.Build(ctx, args, c.stderr)
	if err == nil || errors.Is(err, flag.ErrHelp) {
		return exitClean
	}
	for line := range strings.Lines(err.Error()) { // it may quote the go command
		c.note("%s", strings.ReplaceAll(strings.TrimRight(line, "\r\n"), "\t", "    "))
	}
	if errors.Is(err, gopls.ErrUsage) {
		return exitUsage
	}
	return exitFailure
}
