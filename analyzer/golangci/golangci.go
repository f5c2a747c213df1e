// Package golangci registers nplusonelint as a module plugin of golangci-lint v2.
// It is imported for that effect only, by the program that `golangci-lint custom` builds.
package golangci

import (
	"fmt"

	"github.com/golangci/plugin-module-register/register"
	"golang.org/x/tools/go/analysis"

	"github.com/nplusonelint/nplusonelint/analyzer"
	"github.com/nplusonelint/nplusonelint/internal/lint"
)

//nolint:gochecknoinits // golangci-lint finds its plugins in no other way
func init() {
	register.Plugin(analyzer.Analyzer.Name, newPlugin)
}

// settings is analyzer.Config under the names of the flags. It stops converting when the two differ.
type settings struct {
	Disable []string `json:"disable"`
	Tests   bool     `json:"tests"`
	Exclude []string `json:"exclude"`
	Queries []string `json:"queries"`

	Fixes     string `json:"fixes"`
	BatchSize int    `json:"batch-size"`
	Dialect   string `json:"dialect"`

	Impact string `json:"impact"`
}

type plugin struct{ config analyzer.Config }

// newPlugin checks the settings at once: an analyzer that fails later is reported for every package.
func newPlugin(raw any) (register.LinterPlugin, error) {
	s, err := register.DecodeSettings[settings](raw)
	if err != nil {
		return nil, err
	}
	if err := lint.Options(s).Validate(); err != nil {
		return nil, fmt.Errorf("invalid setting: %w", err)
	}
	return plugin{analyzer.Config(s)}, nil
}

func (p plugin) BuildAnalyzers() ([]*analysis.Analyzer, error) {
	a := analyzer.New(p.config)
	claimDirectives(a)
	keepFixesToOneFile(a)
	return []*analysis.Analyzer{a}, nil
}

func (plugin) GetLoadMode() string { return register.LoadModeTypesInfo }
