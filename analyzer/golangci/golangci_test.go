package golangci

import (
	"flag"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/golangci/plugin-module-register/register"

	"github.com/nplusonelint/nplusonelint/analyzer"
)

// golangci-lint itself is run in hosttest.

func load(t *testing.T, raw map[string]any) (register.LinterPlugin, error) {
	t.Helper()
	construct, err := register.GetPlugin("nplusonelint")
	if err != nil {
		t.Fatal(err)
	}
	return construct(raw)
}

func TestEveryOptionIsASettingNamedAsItsFlag(t *testing.T) {
	var names, flags []string
	for field := range reflect.TypeFor[analyzer.Config]().Fields() {
		setting, _ := reflect.TypeFor[settings]().FieldByName(field.Name)
		names = append(names, setting.Tag.Get("json"))
	}
	slices.Sort(names)
	analyzer.Analyzer.Flags.VisitAll(func(f *flag.Flag) { flags = append(flags, f.Name) })
	if !slices.Equal(names, flags) {
		t.Errorf("the settings of Config's fields are %q, but the flags are %q", names, flags)
	}
}

func TestSettingsReachTheAnalyzer(t *testing.T) {
	p, err := load(t, map[string]any{
		"disable": []string{"loopwrite", "invariant"}, "tests": true, "exclude": []string{"legacy"},
		"queries": []string{"kv.Client.Put=write"}, "fixes": "all", "batch-size": 250, "dialect": "mysql",
	})
	if err != nil {
		t.Fatal(err)
	}
	analyzers, err := p.BuildAnalyzers()
	if err != nil || len(analyzers) != 1 {
		t.Fatalf("got %v, %v", analyzers, err)
	}
	for name, want := range map[string]string{
		"disable": "loopwrite,invariant", "tests": "true", "exclude": "legacy",
		"queries": "kv.Client.Put=write", "fixes": "all", "batch-size": "250", "dialect": "mysql",
	} {
		if got := analyzers[0].Flags.Lookup(name).Value.String(); got != want {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}
}

func TestNoSettings(t *testing.T) {
	if _, err := load(t, nil); err != nil {
		t.Error(err)
	}
}

func TestBadSettings(t *testing.T) {
	for cause, raw := range map[string]map[string]any{
		`unknown field "batchsize"`: {"batchsize": 10},
		"settings.tests":            {"tests": "yes"},
		"settings.disable":          {"disable": "loopwrite"},
		`unknown rule "bogus"`:      {"disable": []string{"bogus"}},
		`"some" is neither`:         {"fixes": "some"},
		"batch-size: -1":            {"batch-size": -1},
		`unknown dialect "oracle"`:  {"dialect": "oracle"},
		"a[":                        {"exclude": []string{"a["}},
		"queries":                   {"queries": []string{"kv.Get=maybe"}},
	} {
		if _, err := load(t, raw); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%v: got %v, want an error with %q", raw, err, cause)
		}
	}
}
