package gopls

import (
	_ "embed"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"

	"golang.org/x/mod/modfile"

	"github.com/nplusonelint/nplusonelint/analyzer"
	"github.com/nplusonelint/nplusonelint/internal/lint"
)

const (
	ownModule   = "github.com/nplusonelint/nplusonelint"
	goplsModule = "golang.org/x/tools/gopls"

	// The two move together: gopls uses the internals of x/tools, and compiles with no later release of it.
	goplsVersion = "v0.23.0"
	toolsVersion = "v0.48.0"
)

//go:embed main.go.txt
var mainSource []byte

// An origin is where the analyzer's source comes from: a module version or a directory.
type origin struct{ version, dir string }

func (o origin) String() string {
	if o.dir != "" {
		return "from " + o.dir
	}
	return o.version
}

// installed returns the version of the running program, if the go command can fetch it again.
// A build in a git checkout has a version too, but only one that was downloaded has a checksum.
func installed(running debug.Module) (origin, error) {
	if running.Path != ownModule || running.Sum == "" || running.Replace != nil {
		return origin{}, errors.New("-source DIR is needed: this nplusonelint was not installed from a module version, so name the checkout that it was built from")
	}
	return origin{version: running.Version}, nil
}

func checkout(dir string) (origin, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return origin{}, fmt.Errorf("-source: %w", err)
	}
	text, err := os.ReadFile(filepath.Join(dir, "go.mod"))
	if err != nil {
		return origin{}, fmt.Errorf("-source: not the root of a checkout of nplusonelint: %w", err)
	}
	if path := modfile.ModulePath(text); path != ownModule {
		return origin{}, fmt.Errorf("-source: %s holds the module %q, not %s", dir, path, ownModule)
	}
	return origin{version: "v0.0.0", dir: dir}, nil
}

// writeModule writes the module whose main package is gopls with the analyzer.
func writeModule(dir string, from origin, options lint.Options) error {
	return errors.Join(
		os.WriteFile(filepath.Join(dir, "go.mod"), goMod(from), 0o600),
		os.WriteFile(filepath.Join(dir, "main.go"), mainSource, 0o600),
		os.WriteFile(filepath.Join(dir, "config.go"), configSource(options), 0o600),
	)
}

// goMod names a module below gopls, because only such a one may import its internal packages.
func goMod(from origin) []byte {
	text := fmt.Appendf(nil, `module %[1]s/nplusonelint

go 1.26.0

require %[1]s %[2]s
require %[3]s %[4]s
replace golang.org/x/tools => golang.org/x/tools %[5]s
`, goplsModule, goplsVersion, ownModule, from.version, toolsVersion)
	if from.dir != "" {
		text = fmt.Appendf(text, "replace %s => %s\n", ownModule, modfile.AutoQuote(from.dir))
	}
	return text
}

// configSource puts the options in the program, whose hash is the key of the cache of gopls.
func configSource(options lint.Options) []byte {
	return fmt.Appendf(nil, `package main

import "%s/analyzer"

const goplsVersion = %q

var high, medium, low = analyzer.ByImpact(%#v)
`, ownModule, goplsVersion, analyzer.Config(options))
}
