package report

import (
	"io"
	"net/url"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/finding"
)

// The types below are the part of SARIF 2.1.0 that is written.
type (
	sarifLog struct {
		Schema  string     `json:"$schema"`
		Version string     `json:"version"`
		Runs    []sarifRun `json:"runs"`
	}
	sarifRun struct {
		Tool struct {
			Driver sarifDriver `json:"driver"`
		} `json:"tool"`
		Invocations []sarifInvocation `json:"invocations"`
		ColumnKind  string            `json:"columnKind"`
		Results     []sarifResult     `json:"results"`
	}
	sarifDriver struct {
		Name    string      `json:"name"`
		Version string      `json:"version"`
		Home    string      `json:"informationUri"`
		Rules   []sarifRule `json:"rules"`
	}
	sarifRule struct {
		ID      string    `json:"id"`
		Summary sarifText `json:"shortDescription"`
		Full    sarifText `json:"fullDescription"`
		Help    sarifText `json:"help"`
		HelpURI string    `json:"helpUri"`
	}
	sarifText struct {
		Text     string `json:"text"`
		Markdown string `json:"markdown,omitempty"`
	}
	sarifInvocation struct {
		Successful bool `json:"executionSuccessful"`
	}
	sarifResult struct {
		RuleID       string            `json:"ruleId"`
		RuleIndex    int               `json:"ruleIndex"`
		Level        string            `json:"level"`
		Message      sarifText         `json:"message"`
		Locations    []sarifLocation   `json:"locations"`
		Fingerprints map[string]string `json:"partialFingerprints"`
		CodeFlows    []sarifCodeFlow   `json:"codeFlows,omitempty"`
		Fixes        []sarifFix        `json:"fixes,omitempty"`
		Properties   sarifProperties   `json:"properties"`
	}
	sarifProperties struct {
		Impact string `json:"impact"`
		Reason string `json:"impactReason,omitempty"`
	}
	sarifLocation struct {
		Physical sarifPhysical `json:"physicalLocation"`
		Message  sarifText     `json:"message,omitzero"`
	}
	sarifPhysical struct {
		Artifact sarifArtifact `json:"artifactLocation"`
		Region   region        `json:"region"`
	}
	sarifArtifact struct {
		URI  string `json:"uri"`
		Base string `json:"uriBaseId"`
	}
	sarifCodeFlow struct {
		Threads []sarifThread `json:"threadFlows"`
	}
	sarifThread struct {
		Steps []sarifStep `json:"locations"`
	}
	sarifStep struct {
		Location sarifLocation `json:"location"`
	}
	sarifFix struct {
		Description sarifText     `json:"description"`
		Changes     []sarifChange `json:"artifactChanges"`
	}
	sarifChange struct {
		Artifact     sarifArtifact      `json:"artifactLocation"`
		Replacements []sarifReplacement `json:"replacements"`
	}
	sarifReplacement struct {
		Deleted  region    `json:"deletedRegion"`
		Inserted sarifText `json:"insertedContent"`
	}
)

var sarifLevels = []string{finding.Low: "note", finding.Medium: "warning", finding.High: "error"}

// SARIF writes the report as a SARIF 2.1.0 log.
func (r *Report) SARIF(w io.Writer) error {
	run := sarifRun{Invocations: []sarifInvocation{{!r.Failed}}, ColumnKind: "utf16CodeUnits", Results: []sarifResult{}}
	run.Tool.Driver = sarifDriver{Name: toolName, Version: r.Version, Home: finding.Home}
	for _, rule := range r.Rules {
		run.Tool.Driver.Rules = append(run.Tool.Driver.Rules, sarifRule{
			rule.Name, sarifText{Text: rule.Summary}, sarifText{Text: rule.opening()}, sarifText{rule.Doc, rule.Doc}, finding.RuleURL(rule.Name),
		})
	}
	for _, e := range r.Entries {
		run.Results = append(run.Results, sarifResult{
			RuleID:       e.Rule,
			RuleIndex:    slices.IndexFunc(r.Rules, func(rule Rule) bool { return rule.Name == e.Rule }),
			Level:        sarifLevels[e.Impact],
			Message:      sarifMessage(e.Message),
			Locations:    []sarifLocation{{Physical: sarifPhysical{r.artifact(e.Position().Filename), e.region()}}},
			Fingerprints: map[string]string{toolName + "/v1": e.Fingerprint},
			CodeFlows:    r.codeFlows(e),
			Fixes:        r.sarifFixes(e),
			Properties:   sarifProperties{e.Impact.String(), e.ImpactReason},
		})
	}
	return writeJSON(w, sarifLog{"https://json.schemastore.org/sarif-2.1.0.json", "2.1.0", []sarifRun{run}})
}

// opening returns the paragraph after the heading of the doc.
func (r Rule) opening() string {
	_, body, _ := strings.Cut(strings.ReplaceAll(r.Doc, "\r\n", "\n"), "\n\n")
	paragraph, _, _ := strings.Cut(body, "\n\n")
	return strings.Join(strings.Fields(paragraph), " ")
}

// In a message, braces mark a placeholder and [text](target) a link.
var sarifMarkup = strings.NewReplacer("{", "{{", "}", "}}", "](", `\](`)

func sarifMessage(text string) sarifText { return sarifText{Text: sarifMarkup.Replace(text)} }

func (r *Report) artifact(name string) sarifArtifact {
	return sarifArtifact{(&url.URL{Path: r.slashPath(name)}).String(), "%SRCROOT%"}
}

// codeFlows leaves out the steps within dependencies, which a viewer could not open.
func (r *Report) codeFlows(e Entry) []sarifCodeFlow {
	var steps []sarifStep
	for _, step := range e.Chain {
		if path, ok := e.Paths[step.File]; ok {
			steps = append(steps, sarifStep{sarifLocation{sarifPhysical{r.artifact(path), region{StartLine: step.Line}}, sarifMessage(step.Callee)}})
		}
	}
	if len(steps) == 0 {
		return nil
	}
	return []sarifCodeFlow{{[]sarifThread{{steps}}}}
}

func (r *Report) sarifFixes(e Entry) []sarifFix {
	if e.Fix == nil {
		return nil
	}
	fix := sarifFix{Description: sarifMessage(e.Fix.Message)}
	for _, part := range e.Patch {
		// SARIF has no word for a new file. It appears as an insertion at the start of one.
		change := sarifChange{Artifact: r.artifact(part.Name)}
		for _, edit := range part.Edits {
			change.Replacements = append(change.Replacements, sarifReplacement{regionOf(part.Original, edit.Start, edit.End), sarifText{Text: edit.Text}})
		}
		fix.Changes = append(fix.Changes, change)
	}
	return []sarifFix{fix}
}
