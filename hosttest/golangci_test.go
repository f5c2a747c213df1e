package hosttest

import (
	"debug/buildinfo"
	"flag"
	"fmt"
	"maps"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/nplusonelint/nplusonelint/analyzer"
)

const (
	exampleFile = ".golangci.example.yml"
	configFile  = ".golangci.yml"
)

func TestGolangciLint(t *testing.T) {
	program, err := toolPath(t.Context(), ".", "golangci-lint")
	check(t, err)
	t.Setenv("GOLANGCI_LINT_CACHE", t.TempDir())
	configured := func(t *testing.T) project {
		t.Helper()
		shop := newShop(t)
		shop.write(configFile, project{t, root}.read(exampleFile))
		return shop
	}
	lint := func(shop project, code int, flags ...string) string {
		shop.t.Helper()
		return shop.run(code, program, append([]string{"run", "--default=none", "--allow-parallel-runners"}, flags...)...)
	}

	t.Run("findings", func(t *testing.T) {
		shop := configured(t)
		output := lint(shop, 1)
		expectFindings(t, output, shopFindings...)
		expectText(t, output, "store.Title runs one query", fmt.Sprintf("* nplusonelint: %d\n", len(shopFindings)))
		expectFindings(t, lint(shop, 1, "./api"), acrossPackages)
	})
	t.Run("nolint", func(t *testing.T) {
		shop := configured(t)
		shop.replace("api/api.go", "store.Title(db, id))", "store.Title(db, id)) //nolint:nplusonelint")
		lint(shop, 0, "./api")
		// nolintlint must see these directives as used, or its fix would delete them.
		lint(shop, 0, "--enable=nolintlint", "./api")
		shop.write("api/api.go", "package api\n\nconst Limit = 3 //nolint:nplusonelint\n")
		expectText(t, lint(shop, 1, "--enable=nolintlint", "./api"), "api/api.go:3:17", "is unused", "1 issues")
	})
	t.Run("fix", func(t *testing.T) {
		shop := configured(t)
		lint(shop, 1, "--fix")
		shop.expectSameFixes()
		shop.expectOnlyUnfixable(lint(shop, 1), acrossPackages) // a host edits one package at a time
	})
	t.Run("changed settings", func(t *testing.T) {
		shop := configured(t)
		expectFindings(t, lint(shop, 1), shopFindings...)
		shop.replace(configFile, "disable: []", "disable: [loopwrite]")
		shop.replace(configFile, "exclude: []", "exclude: [orders, coupons]")
		shop.replace(configFile, "queries: []", "queries: [kv.Client.Get]")
		expectFindings(t, lint(shop, 1), acrossPackages, declaredQuery)
	})
	t.Run("bad settings", func(t *testing.T) {
		for setting, cause := range map[string]string{
			"fixez: safe": `unknown field "fixez"`,
			"fixes: some": `"some" is neither safe nor all`,
			"fixes: true": "settings.fixes",
		} {
			shop := configured(t)
			shop.replace(configFile, "fixes: safe", setting)
			expectText(t, lint(shop, 3), "nplusonelint", cause)
		}
	})
	t.Run("custom-gcl.yml describes this build", func(t *testing.T) {
		var custom struct {
			Version string
			Plugins []struct{ Module, Import, Path string }
		}
		project{t, root}.readYAML(".custom-gcl.yml", &custom)
		info, err := buildinfo.ReadFile(program)
		check(t, err)
		if !slices.ContainsFunc(info.Deps, func(m *debug.Module) bool {
			return m.Path == "github.com/golangci/golangci-lint/v2" && m.Version == custom.Version
		}) {
			t.Errorf("golangci-lint %s is not the version in hosttest/go.mod", custom.Version)
		}
		if len(custom.Plugins) != 1 || custom.Plugins[0].Module != module || custom.Plugins[0].Path != "." {
			t.Fatalf("plugins: %v", custom.Plugins)
		}
		expectText(t, project{t, "golangci-lint"}.read("main.go"), fmt.Sprintf("_ %q", custom.Plugins[0].Import))
	})
}

func TestExampleShowsEverySettingWithItsDefault(t *testing.T) {
	var example struct {
		Linters struct {
			Settings struct {
				Custom map[string]struct{ Settings map[string]any }
			}
		}
	}
	project{t, root}.readYAML(exampleFile, &example)
	got, want := map[string]string{}, map[string]string{}
	for name, value := range example.Linters.Settings.Custom["nplusonelint"].Settings {
		if got[name] = fmt.Sprint(value); got[name] == "[]" {
			got[name] = ""
		}
	}
	analyzer.Analyzer.Flags.VisitAll(func(f *flag.Flag) { want[f.Name] = f.DefValue })
	if !maps.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
