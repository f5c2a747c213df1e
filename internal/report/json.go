package report

import (
	"io"
	"path/filepath"

	"github.com/nplusonelint/nplusonelint/internal/finding"
)

type jsonReport struct {
	Findings []jsonFinding `json:"findings"`
}

type jsonFinding struct {
	Rule         string      `json:"rule"`
	File         string      `json:"file"`
	Line         int         `json:"line"`
	Column       int         `json:"column"`
	EndLine      int         `json:"end_line"`
	EndColumn    int         `json:"end_column"`
	Message      string      `json:"message"`
	Impact       string      `json:"impact"`
	ImpactReason string      `json:"impact_reason"`
	Fingerprint  string      `json:"fingerprint"`
	Chain        []jsonStep  `json:"chain,omitempty"`
	SQL          string      `json:"sql,omitempty"`
	Queries      []jsonQuery `json:"queries,omitempty"`
	Fix          *jsonFix    `json:"fix,omitempty"`
	NoFix        string      `json:"no_fix,omitempty"`
	Guard        string      `json:"no_fix_guard,omitempty"`
}

type jsonQuery struct {
	Chain     []jsonStep `json:"chain"`
	SQL       string     `json:"sql,omitempty"`
	Write     bool       `json:"write,omitempty"`
	Sometimes bool       `json:"sometimes,omitempty"`
}

type jsonStep struct {
	Callee string `json:"callee"`
	File   string `json:"file,omitempty"`
	Line   int    `json:"line,omitempty"`
}

// A jsonFix has the form that go vet prints, which lacks only a way to create a file.
type jsonFix struct {
	Message string     `json:"message"`
	Edits   []jsonEdit `json:"edits"`
}

type jsonEdit struct {
	Filename string `json:"filename"`
	Start    int    `json:"start"`
	End      int    `json:"end"`
	New      string `json:"new"`
	Create   bool   `json:"create,omitempty"` // the file does not exist yet
}

// JSON writes all that is known of the entries.
func (r *Report) JSON(w io.Writer) error {
	findings := []jsonFinding{}
	for _, e := range r.Entries {
		start, end := e.Position(), e.Lines.Position(e.end())
		f := jsonFinding{
			Rule: e.Rule, File: r.slashPath(start.Filename),
			Line: start.Line, Column: start.Column, EndLine: end.Line, EndColumn: end.Column,
			Message: e.Message, Fingerprint: e.Fingerprint, SQL: e.SQL, NoFix: e.Refusal, Guard: e.Guard,
			Impact: e.Impact.String(), ImpactReason: e.ImpactReason, Fix: e.jsonFix(r.slashPath),
		}
		f.Chain = r.jsonChain(e, e.Chain)
		for _, query := range e.Queries {
			f.Queries = append(f.Queries, jsonQuery{r.jsonChain(e, query.Chain), query.SQL, query.Write, query.Sometimes})
		}
		findings = append(findings, f)
	}
	return writeJSON(w, jsonReport{findings})
}

func (r *Report) jsonChain(e Entry, chain []finding.Step) []jsonStep {
	steps := make([]jsonStep, len(chain))
	for i, step := range chain {
		steps[i] = jsonStep{step.Callee, filepath.ToSlash(r.stepFile(e, step)), step.Line}
	}
	return steps
}

// jsonFix names each file by what spell makes of its absolute name.
func (e Entry) jsonFix(spell func(name string) string) *jsonFix {
	if e.Fix == nil {
		return nil
	}
	fix := &jsonFix{Message: e.Fix.Message}
	for _, part := range e.Patch {
		for _, edit := range part.Edits {
			fix.Edits = append(fix.Edits, jsonEdit{spell(part.Name), edit.Start, edit.End, edit.Text, part.IsNew})
		}
	}
	return fix
}

// A vetTree holds diagnostics by package and analyzer.
type vetTree map[string]map[string][]vetDiagnostic

type vetDiagnostic struct {
	Category string     `json:"category"`
	Posn     string     `json:"posn"`
	End      string     `json:"end"`
	Message  string     `json:"message"`
	Fixes    []*jsonFix `json:"suggested_fixes,omitempty"`
}

const toolName = "nplusonelint"

// VetJSON writes the entries as go vet -json does, with absolute paths.
func (r *Report) VetJSON(w io.Writer) error {
	tree := vetTree{}
	for _, e := range r.Entries {
		d := vetDiagnostic{Category: e.Rule, Posn: e.Position().String(), End: e.Lines.Position(e.end()).String(), Message: e.Rule + ": " + e.Message}
		if fix := e.jsonFix(filepath.Clean); fix != nil {
			d.Fixes = []*jsonFix{fix}
		}
		tree[e.Package] = map[string][]vetDiagnostic{toolName: append(tree[e.Package][toolName], d)}
	}
	return writeJSON(w, tree)
}
