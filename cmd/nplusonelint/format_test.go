package main

import (
	"cmp"
	"encoding/json"
	"io"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return value
}

func TestVerbose(t *testing.T) {
	r := run(t, kennel, binary, "-v", "-queries=kv.Absent").expect(t, 3, "3 findings in 2 packages, 1 fixable with -fix", "by impact: ", "kv.Absent matches no function")
	for _, want := range []string{"38 |     for _, owner := range owners {", "→ sql.DB.QueryRowContext at store/store.go:", "sql: SELECT id, name FROM owners", "impact: ", "   fix: ", "no fix: "} {
		if !strings.Contains(filepath.ToSlash(r.stdout), want) {
			t.Errorf("%q is not in\n%s", want, r.stdout)
		}
	}
}

func TestJSONFlagPrintsWhatGoVetDoes(t *testing.T) {
	type tree map[string]map[string][]map[string]any
	dir := copyKennel(t)
	vet := run(t, dir, "go", "vet", "-vettool="+binary, "-json", "./...").expect(t, 0)
	want := tree{}
	if !strings.Contains(vet.stdout, "; a fix needs other packages, so in this directory run nplusonelint -fix kennel.go:39") {
		t.Error("go vet does not name the command")
	}
	// Only the command sees behind the interface, so the rest of that one message differs.
	behindInterface := regexp.MustCompile(`(repo\.CountDogs runs one query for each of owners \(line 38\))[^"]*`)
	printed := behindInterface.ReplaceAllString(vet.stdout, "$1")
	for stream := json.NewDecoder(strings.NewReader(printed)); ; {
		var one tree
		if err := stream.Decode(&one); err == io.EOF {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		maps.Copy(want, one)
	}
	own := behindInterface.ReplaceAllString(run(t, dir, binary, "-json").expect(t, 0).stdout, "$1")
	if got := decode[tree](t, own); len(got) == 0 || !reflect.DeepEqual(got, want) {
		t.Errorf("got\n%v\nwant\n%v", got, want)
	}
}

type textEdit struct {
	Start, End int
	New        string
}

func applyEdits(text string, edits []textEdit) string {
	slices.SortStableFunc(edits, func(a, b textEdit) int { return cmp.Or(a.Start-b.Start, a.End-b.End) })
	for _, e := range slices.Backward(edits) {
		text = text[:e.Start] + e.New + text[e.End:]
	}
	return text
}

func TestJSONFormat(t *testing.T) {
	type report struct {
		Findings []struct {
			Rule, File, Fingerprint string
			Line                    int
			Chain                   []struct{ File string }
			Fix                     struct{ Edits []textEdit }
			NoFix                   string `json:"no_fix"`
		}
	}
	before, after := fixedKennel(t)
	found := decode[report](t, run(t, kennel, binary, "-format=json").expect(t, 3).stdout).Findings
	if len(found) != 3 || found[1].Rule != "loopquery" || found[1].File != "kennel.go" || found[1].Line != 39 || found[1].Chain[1].File != "store/store.go" || found[2].NoFix == "" {
		t.Fatalf("got %+v", found)
	}
	if got := applyEdits(before, found[0].Fix.Edits); got != after {
		t.Errorf("the edits give\n%s", got)
	}
	remaining := decode[report](t, run(t, copyKennel(t), binary, "-format=json", "-fix").expect(t, 0).stdout).Findings
	if len(remaining) != 2 || remaining[0].Fingerprint != found[1].Fingerprint || remaining[0].Fingerprint == remaining[1].Fingerprint {
		t.Errorf("before -fix: %+v\nafter: %+v", found, remaining)
	}
	if got := run(t, kennel, binary, "-format=json", "./store").expect(t, 0).stdout; !strings.Contains(got, `"findings": []`) {
		t.Errorf("without findings: %s", got)
	}
}

// kennelInRepository returns the module's directory, which is not the top of its repository.
func kennelInRepository(t *testing.T) string {
	t.Helper()
	top := t.TempDir()
	write(t, top, ".git", "")
	dir := filepath.Join(top, "backend")
	if err := os.CopyFS(dir, os.DirFS(kennel)); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestGitHubPathsStartAtTheRepository(t *testing.T) {
	got := run(t, kennelInRepository(t), binary, "-format=github").expect(t, 3).stdout
	if strings.Count(got, "\n") != 3 || !regexp.MustCompile(`^::(error|warning|notice) file=backend/kennel.go,line=26,col=10,`).MatchString(got) {
		t.Errorf("got\n%s", got)
	}
}

// sarifRequired lists, for the objects under each property, what SARIF 2.1.0 or GitHub's code scanning requires of them.
var sarifRequired = map[string][]string{
	"": {"$schema", "version", "runs"}, "runs": {"tool", "results"}, "tool": {"driver"}, "driver": {"name", "rules"},
	"rules": {"id", "shortDescription", "fullDescription", "help", "helpUri"}, "invocations": {"executionSuccessful"},
	"results": {"ruleId", "message", "locations", "partialFingerprints"}, "physicalLocation": {"artifactLocation", "region"},
	"artifactLocation": {"uri"}, "region": {"startLine"}, "codeFlows": {"threadFlows"}, "threadFlows": {"locations"},
	"fixes": {"artifactChanges"}, "artifactChanges": {"artifactLocation", "replacements"}, "replacements": {"deletedRegion"},
	"message": {"text"}, "description": {"text"}, "shortDescription": {"text"}, "fullDescription": {"text"}, "help": {"text"},
}

func checkRequired(t *testing.T, property string, value any, seen map[string]bool) {
	t.Helper()
	switch value := value.(type) {
	case nil:
		t.Errorf("%s is null", property)
	case []any:
		for _, element := range value {
			checkRequired(t, property, element, seen)
		}
	case map[string]any:
		seen[property] = true
		for _, name := range sarifRequired[property] {
			if field, ok := value[name]; !ok || field == "" {
				t.Errorf("%s lacks %s", property, name)
			}
		}
		for name, field := range value {
			checkRequired(t, name, field, seen)
		}
	}
}

func TestSARIF(t *testing.T) {
	dir := kennelInRepository(t)
	output, seen := run(t, dir, binary, "-format=sarif").expect(t, 3).stdout, map[string]bool{}
	checkRequired(t, "", decode[any](t, output), seen)
	for property := range sarifRequired {
		if !seen[property] {
			t.Errorf("the log has no %s", property)
		}
	}
	checkRequired(t, "", decode[any](t, run(t, dir, binary, "-format=sarif", "./store").expect(t, 0).stdout), seen)
	if !strings.Contains(output, `"uri": "backend/store/store.go"`) {
		t.Errorf("the chain does not reach the helper:\n%s", output)
	}

	type change struct {
		Replacements []struct {
			DeletedRegion   struct{ StartLine, StartColumn, EndLine, EndColumn int }
			InsertedContent struct{ Text string }
		}
	}
	type result struct {
		Fixes []struct{ ArtifactChanges []change }
	}
	log := decode[struct{ Runs []struct{ Results []result } }](t, output)
	before, after := fixedKennel(t)
	offset := func(line, column int) int {
		return len(strings.Join(strings.SplitAfter(before, "\n")[:line-1], "")) + column - 1
	}
	var edits []textEdit
	for _, r := range log.Runs[0].Results[0].Fixes[0].ArtifactChanges[0].Replacements {
		at := r.DeletedRegion
		edits = append(edits, textEdit{offset(at.StartLine, at.StartColumn), offset(at.EndLine, at.EndColumn), r.InsertedContent.Text})
	}
	if got := applyEdits(before, edits); got != after {
		t.Errorf("the replacements give\n%s", got)
	}
}

func TestJSONNamesTheGuardAndWhatIsInItsWay(t *testing.T) {
	type report struct {
		Findings []struct {
			File  string
			Fix   *struct{}
			NoFix string `json:"no_fix"`
			Guard string `json:"no_fix_guard"`
		}
	}
	output := runWith(t, []string{"GOFLAGS="}, unpack(t, "vendored"), binary, "-format=json", ".", "example.com/store").expect(t, 3).stdout
	found := decode[report](t, output).Findings
	if len(found) != 3 {
		t.Fatalf("got %+v", found)
	}
	if own := found[1]; own.Fix == nil || own.NoFix != "" || own.Guard != "" {
		t.Errorf("in the module: %+v", own)
	}
	const want = "the file belongs to a dependency or uses cgo: line 8 (store.go)"
	if vendored := found[2]; vendored.Fix != nil || vendored.NoFix != want || vendored.Guard != "file-of-dependency-or-cgo" {
		t.Errorf("in the dependency: %+v", vendored)
	}
}
